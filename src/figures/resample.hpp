#pragma once

#include <array>
#include <span>

#include "core/grid.hpp"
#include "figures/colour_map.hpp"

namespace retina {

/// Lays a line of cells along a line of pixels.
struct Stretch {
  int cells = 1;
  double cells_per_pixel = 1;

  /// The cell under a pixel's centre.
  [[nodiscard]] int cell_at(int pixel) const {
    return std::min(static_cast<int>((pixel + 0.5) * cells_per_pixel), cells - 1);
  }

  /// The cells first <= n < end that a pixel shows: the nearest, or all whose centres it covers.
  struct Run {
    int first;
    int end;

    bool operator==(const Run&) const = default;
  };
  [[nodiscard]] Run run_at(int pixel) const;
};

/// Values with x fastest and rows `stride` apart, and how they lie on the pixels.
struct StretchedPlane {
  std::span<const double> values;
  std::size_t stride = 1;
  Stretch across;
  Stretch down;
};

/// Fills `box` with a plane's colours. Shrinking averages, so that no cell is skipped.
void draw_plane(Image& image, Region box, const StretchedPlane& plane, ColourMap colours);

/// The same for red, green and blue planes, in which `white` is full brightness.
void draw_colour_planes(Image& image, Region box, const std::array<StretchedPlane, 3>& planes,
                        double white);

}  // namespace retina
