#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace retina {

/// A grey or RGB image with its values as stored: one plane per colour, x fastest.
struct Picture {
  int width = 0;
  int height = 0;
  int colours = 1;     ///< 1 or 3.
  double white = 255;  ///< The stored value of full brightness.
  std::vector<double> values;

  Picture() = default;
  Picture(int columns, int rows, int planes)
      : width(columns), height(rows), colours(planes), values(pixels() * planes) {}

  [[nodiscard]] std::size_t pixels() const { return static_cast<std::size_t>(width) * height; }

  /// Red (0), green (1) or blue (2). A grey picture has one plane for all three.
  [[nodiscard]] std::span<const double> plane(int colour) const {
    return {values.data() + (colours == 1 ? 0 : colour * pixels()), pixels()};
  }

  double& at(int x, int y, int colour = 0) {
    return values[colour * pixels() + static_cast<std::size_t>(y) * width + x];
  }
};

}  // namespace retina
