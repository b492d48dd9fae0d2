#include "figures/png.hpp"

#include <png.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <stdexcept>

namespace retina {
namespace {

struct Indexed {
  std::vector<Colour> palette{paper};
  std::vector<std::uint8_t> indices;
};

/// The same pixels in a third of the bytes, and so of the time, if there are at most 256 colours.
std::optional<Indexed> index_colours(const Image& image) {
  static_assert(sizeof(Colour) == 3);
  Indexed result{.indices = std::vector<std::uint8_t>(image.rgb.size() / 3)};
  std::array<std::uint8_t, 4096> guesses{};  // By hash; a wrong guess costs a search.
  const std::uint8_t* pixel = image.rgb.data();
  for (std::uint8_t& index : result.indices) {
    const Colour colour{pixel[0], pixel[1], pixel[2]};
    pixel += 3;
    if (colour == paper) continue;
    std::uint8_t& guess = guesses[(colour.red * 961 + colour.green * 31 + colour.blue) % 4096];
    if (result.palette[guess] != colour) {
      const auto found = std::ranges::find(result.palette, colour) - result.palette.begin();
      if (found == 256) return std::nullopt;
      if (found == std::ssize(result.palette)) result.palette.push_back(colour);
      guess = static_cast<std::uint8_t>(found);
    }
    index = guess;
  }
  return result;
}

}  // namespace

std::string encode_png(const Image& image) {
  const std::optional<Indexed> indexed = index_colours(image);
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  png.width = image.width;
  png.height = image.height;
  png.flags = PNG_IMAGE_FLAG_FAST;
  png.format = indexed ? PNG_FORMAT_RGB_COLORMAP : PNG_FORMAT_RGB;
  png.colormap_entries = indexed ? indexed->palette.size() : 0;

  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
  // Most of this worst case is never touched, and so takes no memory.
  const auto bytes = std::make_unique_for_overwrite<char[]>(size);
  if (png_image_write_to_memory(&png, bytes.get(), &size, 0,
                                indexed ? indexed->indices.data() : image.rgb.data(), 0,
                                indexed ? indexed->palette.data() : nullptr) == 0) {
    throw std::runtime_error(std::string("cannot encode a PNG image: ") + png.message);
  }
  return {bytes.get(), size};
}

}  // namespace retina
