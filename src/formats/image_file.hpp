#pragma once

#include <utility>

#include "formats/image_header.hpp"

namespace retina {

/// Tells the format from the contents, and checks the size and that the file is whole, without
/// decoding it. Throws InputError naming the file.
ImageHeader read_image_header(const BinaryInput& file);

/// Decodes the frames of one file, and drops their transparency.
class ImageFile {
 public:
  ImageFile(BinaryInput file, const ImageHeader& header)
      : file_(std::move(file)), header_(header), decode_(header.open(file_, header_)) {}
  ImageFile(const ImageFile&) = delete;
  ImageFile& operator=(const ImageFile&) = delete;

  /// Throws InputError, also if a value is not finite.
  Picture read(std::int64_t frame);

 private:
  BinaryInput file_;
  ImageHeader header_;
  Decoder decode_;
};

}  // namespace retina
