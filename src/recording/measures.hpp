#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/grid.hpp"
#include "recording/series_writer.hpp"

namespace retina {

/// One number that sums up a recording.
struct Measure {
  std::string name;
  double value;
};

/// The mean and the extremes of a series, and where on its axis they first occur.
class Tally {
 public:
  /// Rows that are whole layers of `grid` have its gaps left out.
  Tally(const Series& series, const Grid& grid) : series_(&series), grid_(&grid) {}

  void add(std::span<const double> rows);
  [[nodiscard]] std::vector<Measure> measures() const;

 private:
  struct Extreme {
    double value;
    Step row = 0;
  };

  const Series* series_;
  const Grid* grid_;
  Step rows_ = 0;
  Step count_ = 0;
  double sum_ = 0;
  Extreme lowest_{HUGE_VAL};
  Extreme highest_{-HUGE_VAL};
};

}  // namespace retina
