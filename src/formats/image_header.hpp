#pragma once

#include <cstdint>
#include <vector>

#include "core/picture.hpp"
#include "formats/binary_input.hpp"
#include "formats/samples.hpp"

namespace retina {

/// What is known of an image file before it is decoded.
struct ImageHeader {
  /// Throws InputError.
  Picture (*decode)(const BinaryInput&, const ImageHeader&, std::int64_t frame) = nullptr;
  std::int64_t width = 0;
  std::int64_t height = 0;
  std::int64_t frames = 1;
  bool is_movie = false;  ///< Even if it has one frame.
  double white = 255;

  SampleType type;
  int colours = 1;
  std::int64_t offset = 0;  ///< Of uncompressed samples: colour fastest, then x, y and frame.
  bool is_turned = false;   ///< They lie the other way: frame fastest, then y, x and colour.
  std::vector<std::uint64_t> pages;  ///< Where each frame of a TIFF file is described.

  [[nodiscard]] std::int64_t frame_bytes() const { return width * height * colours * type.bytes; }
};

}  // namespace retina
