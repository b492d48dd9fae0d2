#pragma once

#include <algorithm>

#include "core/grid.hpp"
#include "figures/paint.hpp"

namespace retina {

/// The smallest box around the pixels of one colour inside `within`. Its width is 0 if there are
/// none.
inline Region box_of(const Image& image, Colour colour, Region within) {
  int left = image.width;
  int top = image.height;
  int right = 0;
  int bottom = 0;
  for (int y = within.y; y < within.y + within.height; ++y) {
    for (int x = within.x; x < within.x + within.width; ++x) {
      if (image.at(x, y) != colour) continue;
      left = std::min(left, x);
      top = std::min(top, y);
      right = std::max(right, x + 1);
      bottom = std::max(bottom, y + 1);
    }
  }
  return {left, top, std::max(right - left, 0), std::max(bottom - top, 0)};
}

/// Gives the first curve's colour to every pixel that it covers by half or more.
inline Image solid(Image image) {
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const Colour colour = image.at(x, y);
      if (2 * (colour.blue - colour.red) >= accent.blue - accent.red) image.set(x, y, accent);
    }
  }
  return image;
}

/// True if the two outermost rings of pixels are white, so that nothing was cut off.
inline bool has_clear_border(const Image& image) {
  for (int y = 0; y < image.height; ++y) {
    const bool whole_row = y < 2 || y >= image.height - 2;
    for (int x = 0; x < image.width; x = x == 1 && !whole_row ? image.width - 2 : x + 1) {
      if (image.at(x, y) != paper) return false;
    }
  }
  return true;
}

}  // namespace retina
