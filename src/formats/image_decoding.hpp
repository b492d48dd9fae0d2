#pragma once

#include "core/picture.hpp"
#include "formats/image_header.hpp"

namespace retina {

/// One frame of a PNM or INR file.
Picture read_raw_image(const std::filesystem::path& path, const ImageHeader& header,
                       std::int64_t frame);

/// One frame of a PNG, JPEG, BMP or TIFF file. Transparency is dropped.
Picture read_coded_image(const std::filesystem::path& path, const ImageHeader& header,
                         std::int64_t frame);

}  // namespace retina
