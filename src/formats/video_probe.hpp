#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/clock.hpp"

namespace retina {

struct VideoFacts {
  std::optional<double> frames_per_second;
  std::int64_t most_frames = never;
};

/// Asks ffprobe about `input`, which is given as its options. Throws InputError, calling it `name`.
VideoFacts probe_video(const std::vector<std::string>& input, bool counts_frames,
                       const std::string& name);

}  // namespace retina
