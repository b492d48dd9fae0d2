#pragma once

#include <span>
#include <vector>

#include "core/grid.hpp"

namespace retina {

/// A layer as pixels. Where its cells are listed, each pixel shows the nearest, and is NaN beyond
/// the array, as are the gaps of a mosaic.
class CellMap {
 public:
  explicit CellMap(const Grid& grid);

  [[nodiscard]] Region area() const { return area_; }

  /// Shows, for each cell of a mosaic, the nearest in its row that has this type.
  void keep_to_type(const Grid& mosaic, int type);
  /// The column whose value is shown at a pixel.
  [[nodiscard]] int column_at(int x, int y) const;

  /// Valid until the next call, and as long as `cells`.
  std::span<const double> pixels_of(std::span<const double> cells);

 private:
  void flood(const std::vector<Site>& places);
  void clear_outside(const std::vector<Site>& places);

  Region area_;
  bool is_matrix_;
  std::vector<int> nearest_;  ///< By pixel; -1 for none.
  std::vector<double> pixels_;
};

}  // namespace retina
