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

Picture decode_raw(const BinaryInput& file, const ImageHeader& header, std::int64_t frame) {
  constexpr std::size_t pixels_at_once = 16'384;
  Picture picture = picture_for(header.type, header.width, header.height, header.colours);
  const std::size_t pixel_bytes = std::size_t{1} * header.colours * header.type.bytes;
  std::int64_t at = header.offset + frame * header.frame_bytes();
  std::string stored;
  for (std::size_t pixel = 0; pixel < picture.pixels(); pixel += pixels_at_once) {
    const std::size_t count = std::min(pixels_at_once, picture.pixels() - pixel);
    stored.resize(count * pixel_bytes);
    file.read(at, stored);
    at += std::ssize(stored);
    unpack_pixels({stored.data(), count, pixel_bytes, header.type}, picture, pixel);
  }
  return picture;
}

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

ImageHeader with_raw_samples(const BinaryInput& file, ImageHeader header) {
  check_frame_size(file, header);
  if ((file.size() - header.offset) / header.frame_bytes() < header.frames)
    file.reject_as_cut_short();
  header.decode = decode_raw;
  return header;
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
  Picture picture = header_.is_turned ? read_turned(frame) : header_.decode(file_, header_, frame);
  picture.white = header_.white;
  if (header_.type.kind == SampleType::Kind::real) check_finite(file_, picture, frame);
  return picture;
}

Picture ImageFile::read_turned(std::int64_t frame) {
  constexpr std::int64_t most_held_bytes = std::int64_t{128} << 20;
  Picture picture = picture_for(header_.type, header_.width, header_.height, header_.colours);
  const std::int64_t bytes = header_.type.bytes;
  if (frame < first_held_ || frame >= first_held_ + frames_held_) {
    const std::int64_t block = std::max<std::int64_t>(most_held_bytes / header_.frame_bytes(), 1);
    first_held_ = frame / block * block;
    const std::int64_t count = std::min(block, header_.frames - first_held_);
    frames_held_ = 0;
    held_.resize(count * header_.frame_bytes());
    const std::int64_t piece = count == header_.frames ? std::ssize(held_) : count * bytes;
    for (std::int64_t i = 0; i * piece < std::ssize(held_); ++i) {
      file_.read(header_.offset + (i * header_.frames + first_held_) * bytes,
                 std::span(held_).subspan(i * piece, piece));
    }
    frames_held_ = count;
  }
  const std::size_t down = frames_held_ * bytes;
  const std::size_t across = down * picture.height;
  const std::size_t width = picture.width;
  for (int colour = 0; colour < picture.colours; ++colour) {
    const char* const plane = &held_[(frame - first_held_) * bytes + colour * across * width];
    for (int y = 0; y < picture.height; ++y)
      unpack({plane + y * down, width, across, header_.type}, picture, colour, y * width);
  }
  return picture;
}

}  // namespace retina
