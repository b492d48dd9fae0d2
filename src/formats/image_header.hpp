#pragma once

#include <cstdint>
#include <functional>

#include "core/picture.hpp"
#include "formats/binary_input.hpp"
#include "formats/samples.hpp"

namespace retina {

/// Gives the frame with a number. Throws InputError.
using Decoder = std::function<Picture(std::int64_t)>;

/// What is known of an image file before it is decoded.
struct ImageHeader {
  /// Both must outlast the decoder.
  Decoder (*open)(const BinaryInput&, const ImageHeader&) = nullptr;
  std::int64_t width = 0;
  std::int64_t height = 0;
  std::int64_t frames = 1;
  bool is_movie = false;  ///< Even if it has one frame.
  double white = 255;

  SampleType type;
  int colours = 1;
  std::int64_t offset = 0;  ///< Of uncompressed samples: colour fastest, then x, y and frame.

  [[nodiscard]] std::int64_t frame_bytes() const { return width * height * colours * type.bytes; }
};

}  // namespace retina
