#include <CImg.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "formats/image_decoding.hpp"

namespace retina {
namespace {

using Decoded = cimg_library::CImg<double>;

// Given a stream rather than a name, CImg never turns to another program.
Decoded decode(const std::filesystem::path& path, ImageFormat format, unsigned frame) {
  Decoded image;
  if (format == ImageFormat::tiff) return std::move(image.load_tiff(path.c_str(), frame, frame));
  const auto close = [](std::FILE* stream) { static_cast<void>(std::fclose(stream)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) reject_image(path, "it can no longer be opened");
  if (format == ImageFormat::png) image.load_png(file.get());
  if (format == ImageFormat::jpeg) image.load_jpeg(file.get());
  if (format == ImageFormat::bmp) image.load_bmp(file.get());
  return image;
}

}  // namespace

Picture read_coded_image(const std::filesystem::path& path, const ImageHeader& header,
                         std::int64_t frame) {
  Decoded image;
  try {
    image = decode(path, header.format, static_cast<unsigned>(frame));
  } catch (const cimg_library::CImgException&) {
    reject_image(path, "it is damaged or cut short");
  }
  if (image.is_empty()) reject_image(path, "it is damaged or cut short");
  Picture picture(image.width(), image.height(), image.spectrum() < 3 ? 1 : 3);
  picture.white = header.white;
  std::copy_n(image.data(), picture.values.size(), picture.values.begin());
  return picture;
}

}  // namespace retina
