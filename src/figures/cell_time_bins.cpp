#include "figures/cell_time_bins.hpp"

#include <algorithm>
#include <cmath>

#include "core/memory.hpp"

namespace retina {
namespace {

constexpr std::size_t most_rows = 512;
constexpr Step most_columns = 1024;

}  // namespace

CellTimeBins::CellTimeBins(std::size_t cells)
    : cells_(std::max<std::size_t>(cells, 1)),
      cells_per_row_(divide_up(cells_, most_rows)),
      rows_(divide_up(cells_, cells_per_row_)) {}

void CellTimeBins::reach(Step tick) {
  for (; (tick >> doublings_) >= most_columns; ++doublings_) {
    columns_ = (columns_ + 1) / 2;
    sums_.resize(2 * columns_ * rows_);
    for (Step column = 0; column < columns_; ++column) {
      for (std::size_t row = 0; row < rows_; ++row) {
        sums_[column * rows_ + row] =
            sums_[2 * column * rows_ + row] + sums_[(2 * column + 1) * rows_ + row];
      }
    }
    sums_.resize(columns_ * rows_);
  }
  columns_ = std::max(columns_, (tick >> doublings_) + 1);
  sums_.resize(columns_ * rows_);
}

CellTimeBins::Means CellTimeBins::means(double end, int joined_rows, int joined_columns) const {
  const auto cells = static_cast<double>(cells_);
  const auto height = static_cast<double>(cells_per_row_ * joined_rows);
  const auto length = static_cast<double>(ticks_per_column() * joined_columns);
  Means result{.columns = static_cast<int>(-whole_part(-end / length)),
               .rows = static_cast<int>(divide_up(rows_, joined_rows)),
               .columns_to_end = end / length,
               .rows_to_end = cells / height};
  result.values.resize(result.rows * result.columns);
  const auto columns = static_cast<int>(std::min<Step>(columns_, result.columns * joined_columns));
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < static_cast<int>(rows_); ++row) {
      result.values[row / joined_rows * result.columns + column / joined_columns] +=
          sums_[column * rows_ + row];
    }
  }
  for (int row = 0; row < result.rows; ++row) {
    for (int column = 0; column < result.columns; ++column) {
      result.values[row * result.columns + column] /=
          std::min(height, cells - row * height) * std::min(length, end - column * length);
    }
  }
  return result;
}

}  // namespace retina
