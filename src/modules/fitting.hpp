#pragma once

#include <algorithm>
#include <cmath>

#include "core/grid.hpp"
#include "model/parameters.hpp"

// How arrays of cells are fitted to a layer, clear of the edges that its blurs see.
namespace retina {

inline Parameter margin_parameter() {
  return {.name = "margin",
          .meaning = "of a side of n pixels, n - margin + 1 are usable",
          .unit = "pixels",
          .kind = Kind::integer,
          .range = not_negative,
          .fallback = "1"};
}

/// The part of a layer in which cells may lie.
inline Region usable_part(const Grid& layer, const Parameters& parameters) {
  const int margin = parameters.integer("margin");
  return {.width = std::max(layer.width - margin + 1, 1),
          .height = std::max(layer.height - margin + 1, 1)};
}

/// The size in degrees of an array along a side: `wanted`, or all that is usable if that is 0 or
/// too much.
inline double fitted_size(double wanted, int usable_pixels, double pixels_per_degree) {
  const bool fits = wanted != 0 && std::round(wanted * pixels_per_degree) <= usable_pixels;
  return fits ? wanted : usable_pixels / pixels_per_degree;
}

}  // namespace retina
