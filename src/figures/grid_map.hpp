#pragma once

#include <string>
#include <vector>

#include "figures/image.hpp"

namespace retina {

/// A value for each pair of a named column and a named row.
struct GridMap {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<std::string> columns;
  std::vector<std::string> rows;  ///< From the bottom.
  std::vector<double> values;     ///< Row by row; NaN for a gap.
};

Image draw_grid_map(const GridMap& map);

}  // namespace retina
