#pragma once

#include <optional>

#include "core/clock.hpp"
#include "core/picture.hpp"

namespace retina {

/// Frames of one size, decoded when they are asked for. One thread at a time may use it.
class FrameSource {
 public:
  virtual ~FrameSource() = default;

  [[nodiscard]] virtual int width() const = 0;
  [[nodiscard]] virtual int height() const = 0;

  /// At most so many; `never` if there is no telling. Exact once read() has come to the end.
  [[nodiscard]] virtual std::int64_t frames() const = 0;

  /// True for a single picture, as against a movie that happens to be short.
  [[nodiscard]] virtual bool is_still() const { return false; }

  /// False if a frame is gone once a later one has been read.
  [[nodiscard]] virtual bool can_repeat() const { return true; }

  [[nodiscard]] virtual std::optional<double> frames_per_second() const { return std::nullopt; }

  /// Nothing, if the frames end before it. Throws InputError.
  virtual std::optional<Picture> read(std::int64_t frame) = 0;
};

}  // namespace retina
