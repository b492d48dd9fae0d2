#pragma once

#include <span>
#include <vector>

#include "core/grid.hpp"

namespace retina {

/// A layer as pixels. Where its cells are listed, each pixel shows the nearest, and is NaN beyond
/// the array.
class CellMap {
 public:
  explicit CellMap(const Grid& grid);

  [[nodiscard]] Region area() const { return area_; }

  /// Valid until the next call, and as long as `cells`.
  std::span<const double> pixels_of(std::span<const double> cells);

 private:
  void flood(const std::vector<Site>& places);
  void clear_outside(const std::vector<Site>& places);

  Region area_;
  std::vector<int> nearest_;  ///< By pixel; -1 for none.
  std::vector<double> pixels_;
};

}  // namespace retina
