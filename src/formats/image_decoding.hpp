#pragma once

#include "core/picture.hpp"
#include "formats/image_header.hpp"

namespace retina {

/// One frame of a PNM, INR or npy file.
Picture read_raw_image(const std::filesystem::path& path, const ImageHeader& header,
                       std::int64_t frame);

/// One frame of a PNG, JPEG, BMP or TIFF file. Transparency is dropped.
Picture read_coded_image(const std::filesystem::path& path, const ImageHeader& header,
                         std::int64_t frame);

inline Picture read_image(const std::filesystem::path& path, const ImageHeader& header,
                          std::int64_t frame) {
  const bool is_raw = header.format == ImageFormat::pnm || header.format == ImageFormat::inr ||
                      header.format == ImageFormat::npy;
  return (is_raw ? read_raw_image : read_coded_image)(path, header, frame);
}

}  // namespace retina
