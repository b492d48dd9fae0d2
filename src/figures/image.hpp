#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace retina {

/// 8-bit sRGB.
struct Colour {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;

  bool operator==(const Colour&) const = default;
};

constexpr Colour paper{255, 255, 255};

/// A figure's size in pixels.
struct Size {
  int width = 900;
  int height = 540;
};

/// What every figure is drawn into. x runs right and y down.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgb;  ///< Interleaved, row after row.

  Image() = default;

  /// A white image.
  Image(int columns, int rows) : width(columns), height(rows), rgb(offset(0, rows), 255) {}

  [[nodiscard]] std::size_t offset(int x, int y) const {
    return 3 * (static_cast<std::size_t>(y) * width + x);
  }

  [[nodiscard]] Colour at(int x, int y) const {
    const std::uint8_t* pixel = &rgb[offset(x, y)];
    return {pixel[0], pixel[1], pixel[2]};
  }

  void set(int x, int y, Colour colour) {
    std::uint8_t* pixel = &rgb[offset(x, y)];
    pixel[0] = colour.red;
    pixel[1] = colour.green;
    pixel[2] = colour.blue;
  }
};

/// The images in rows of `columns`. Each column is as wide, and each row as high, as its largest
/// image. No images give one white pixel.
Image tile(std::span<const Image> images, int columns);

}  // namespace retina
