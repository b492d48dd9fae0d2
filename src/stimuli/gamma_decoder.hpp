#pragma once

#include <optional>

#include "stimuli/stimulus.hpp"

namespace retina {

/// Turns stored sRGB values into light, on the same scale (IEC 61966-2-1).
class GammaDecoder {
 public:
  /// The result is valid until the next call. A frame that repeats is decoded once.
  const Frame& decode(const Frame& frame, double white);

 private:
  void decode_pictures(const Frame& frame, double white);

  std::optional<Frame> last_;
  Frame decoded_;
  Picture light_;
  std::int64_t key_ = 0;
};

}  // namespace retina
