#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/clock.hpp"

namespace retina {

/// Sums over cells and ticks of time, in at most 512 rows and 1,024 columns. Rows hold equal runs
/// of cells; the columns double their length whenever time outgrows them.
class CellTimeBins {
 public:
  explicit CellTimeBins(std::size_t cells);

  [[nodiscard]] std::size_t cells() const { return cells_; }
  [[nodiscard]] std::size_t cells_per_row() const { return cells_per_row_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] Step ticks_per_column() const { return Step{1} << doublings_; }

  /// The sum in each row of the column that holds `tick`. Valid until the next call.
  std::span<double> column_at(Step tick) {
    if ((tick >> doublings_) >= columns_) reach(tick);
    return std::span(sums_).subspan((tick >> doublings_) * rows_, rows_);
  }

  /// The mean per cell and tick of each bin before the tick `end`, which may cut the last column.
  struct Means {
    std::vector<double> values;  ///< Row after row.
    int columns = 0;
    int rows = 0;
    double columns_to_end = 0;  ///< With the fraction of a last bin that is cut short.
    double rows_to_end = 0;
  };

  /// Bins may be joined into blocks of several rows and columns.
  [[nodiscard]] Means means(double end, int joined_rows = 1, int joined_columns = 1) const;

  /// Adds or lengthens columns until one holds `tick`.
  void reach(Step tick);

 private:
  std::size_t cells_;
  std::size_t cells_per_row_;
  std::size_t rows_;
  Step columns_ = 0;
  int doublings_ = 0;
  std::vector<double> sums_;  ///< Column after column.
};

}  // namespace retina
