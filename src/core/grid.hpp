#pragma once

#include <cstddef>
#include <string_view>

namespace retina {

/// A rectangle of cells. x runs right and y down, both from 0.
struct Region {
  int x = 0;
  int y = 0;
  int width = 1;
  int height = 1;

  [[nodiscard]] std::size_t cells() const {
    return static_cast<std::size_t>(width) * static_cast<std::size_t>(height);
  }
};

/// Where a layer's cells are: evenly spaced, with the cell (width/2, height/2) at 0 degrees.
struct Grid {
  int width = 1;
  int height = 1;
  double cells_per_degree = 1;

  [[nodiscard]] Region whole() const { return {0, 0, width, height}; }
  [[nodiscard]] std::size_t cells() const { return whole().cells(); }
  [[nodiscard]] int centre_x() const { return width / 2; }
  [[nodiscard]] int centre_y() const { return height / 2; }

  bool operator==(const Grid&) const = default;
};

/// Throws InputError, naming `what`, unless a frame of this size is within the limits.
void check_frame_size(double width, double height, std::string_view what);

}  // namespace retina
