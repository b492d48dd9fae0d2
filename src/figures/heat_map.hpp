#pragma once

#include <span>
#include <string>

#include "figures/cell_time_bins.hpp"
#include "figures/image.hpp"

namespace retina {

/// Every cell of a recording against time, in bounded memory. Where cells or steps outnumber the
/// pixels, it shows their means.
class HeatMap {
 public:
  /// The first step is at `first_ms`.
  HeatMap(std::size_t cells, double first_ms, double dt_ms)
      : bins_(cells), first_ms_(first_ms), dt_ms_(dt_ms) {}

  /// Takes the next step's value of every cell.
  void add(std::span<const double> values);

  [[nodiscard]] Image draw(const std::string& title, const std::string& value_label,
                           Size size = {}) const;

 private:
  CellTimeBins bins_;
  double first_ms_;
  double dt_ms_;
  Step steps_ = 0;
};

}  // namespace retina
