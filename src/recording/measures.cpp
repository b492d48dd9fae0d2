#include "recording/measures.hpp"

namespace retina {

bool Tally::is_gap(std::size_t value) const {
  const std::size_t cell = value % region_.cells();
  return !grid_->has_cell((region_.y + cell / region_.width) * grid_->width + region_.x +
                          cell % region_.width);
}

void Tally::add(std::span<const double> rows) {
  const std::size_t size = series_->row_size();
  for (; !rows.empty(); rows = rows.subspan(size), ++rows_) {
    for (std::size_t cell = 0; cell < size; ++cell) {
      if (grid_->warp && is_gap(rows_ * size + cell)) continue;
      ++count_;
      sum_ += rows[cell];
      if (rows[cell] < lowest_.value) lowest_ = {rows[cell], rows_};
      if (rows[cell] > highest_.value) highest_ = {rows[cell], rows_};
    }
  }
}

std::vector<Measure> Tally::measures() const {
  if (count_ == 0) return {};
  const Axis& axis = series_->axis;
  return {{"mean", sum_ / static_cast<double>(count_)},
          {"min", lowest_.value},
          {"max", highest_.value},
          {"peak_" + axis.name, axis.at(highest_.row)},
          {"trough_" + axis.name, axis.at(lowest_.row)}};
}

}  // namespace retina
