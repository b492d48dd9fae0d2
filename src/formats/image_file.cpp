#include "formats/image_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/grid.hpp"
#include "core/limits.hpp"
#include "formats/image_formats.hpp"

namespace retina {
namespace {

struct Format {
  std::string_view magic;
  ImageHeader (*header)(const BinaryInput&);
};

constexpr std::array formats{Format{"\x89PNG", png_header},
                             Format{"\xFF\xD8", jpeg_header},
                             Format{"BM", bmp_header},
                             Format{"II", tiff_header},
                             Format{"MM", tiff_header},
                             Format{"#INRIMAGE", inr_frames_header},
                             Format{"\x93NUMPY", npy_frames_header},
                             Format{"P2", pnm_header},
                             Format{"P3", pnm_header},
                             Format{"P5", pnm_header},
                             Format{"P6", pnm_header}};

void check_finite(const BinaryInput& file, const Picture& picture, std::int64_t frame) {
  const std::span<const double> values(picture.samples(), picture.size());
  const auto odd = std::ranges::find_if(values, [](double each) { return !std::isfinite(each); });
  if (odd == values.end()) return;
  const std::size_t pixel = (odd - values.begin()) % picture.pixels();
  file.reject(fmt::format("frame {} (from 0) holds NaN or infinity at x = {}, y = {}", frame,
                          pixel % picture.width, pixel / picture.width));
}

}  // namespace

void reject_header(const BinaryInput& file) {
  file.reject(fmt::format("its header is damaged, or longer than the limit of {} bytes",
                          limits::header_bytes));
}

void check_frame_size(const BinaryInput& file, const ImageHeader& header) {
  check_frame_size(static_cast<double>(header.width), static_cast<double>(header.height),
                   file.name());
}

ImageHeader read_image_header(const BinaryInput& file) {
  const std::string start = file.up_to(0, 9);
  for (const Format& format : formats) {
    if (start.starts_with(format.magic)) return format.header(file);
  }
  file.reject(start.empty() ? "the file is empty"
                            : "it is not PNG, PGM, PPM, JPEG, BMP, TIFF, INR or npy");
}

Picture ImageFile::read(std::int64_t frame) {
  Picture picture = decode_(frame);
  picture.white = header_.white;
  if (header_.type.kind == SampleType::Kind::real) check_finite(file_, picture, frame);
  return picture;
}

}  // namespace retina
