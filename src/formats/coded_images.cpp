#include <CImg.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "formats/image_decoding.hpp"

namespace retina {
namespace {

using cimg_library::CImg;

// Given a stream rather than a name, CImg never turns to another program.
template <class Sample>
void load_stream(const std::filesystem::path& path, ImageFormat format, CImg<Sample>& image) {
  const auto close = [](std::FILE* stream) { static_cast<void>(std::fclose(stream)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) reject_image(path, "it can no longer be opened");
  if (format == ImageFormat::png) image.load_png(file.get());
  if constexpr (sizeof(Sample) == 1) {
    if (format == ImageFormat::jpeg) image.load_jpeg(file.get());
    if (format == ImageFormat::bmp) image.load_bmp(file.get());
  }
}

template <class Sample, class Load>
Picture decoded(const std::filesystem::path& path, double white, const Load& load) {
  const auto image = std::make_shared<CImg<Sample>>();
  try {
    load(*image);
  } catch (const cimg_library::CImgException&) {
    reject_image(path, "it is damaged or cut short");
  }
  if (image->is_empty()) reject_image(path, "it is damaged or cut short");
  Picture picture(image->width(), image->height(), image->spectrum() < 3 ? 1 : 3,
                  std::shared_ptr<Sample>(image, image->data()));
  picture.white = white;
  return picture;
}

}  // namespace

Picture read_coded_image(const std::filesystem::path& path, const ImageHeader& header,
                         std::int64_t frame) {
  if (header.format == ImageFormat::tiff) {
    const auto page = static_cast<unsigned>(frame);
    return decoded<double>(path, header.white,
                           [&](auto& image) { image.load_tiff(path.c_str(), page, page); });
  }
  const auto load = [&](auto& image) { load_stream(path, header.format, image); };
  return header.white > 255 ? decoded<double>(path, header.white, load)
                            : decoded<std::uint8_t>(path, header.white, load);
}

}  // namespace retina
