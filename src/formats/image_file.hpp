#pragma once

#include <string>

#include "formats/image_header.hpp"

namespace retina {

/// Tells the format from the contents, and checks the size and that the file is whole, without
/// decoding it. Throws InputError naming the file.
ImageHeader read_image_header(const BinaryInput& file);

/// Decodes the frames of one file, and drops their transparency.
class ImageFile {
 public:
  ImageFile(BinaryInput file, ImageHeader header)
      : file_(std::move(file)), header_(std::move(header)) {}

  /// Throws InputError, also if a value is not finite.
  Picture read(std::int64_t frame);

 private:
  Picture read_turned(std::int64_t frame);

  BinaryInput file_;
  ImageHeader header_;

  // One turned frame is spread over the whole file, so many are fetched in one pass.
  std::string held_;
  std::int64_t first_held_ = 0;
  std::int64_t frames_held_ = 0;
};

}  // namespace retina
