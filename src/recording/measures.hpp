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
  /// The values go through `region` of `grid`, over and over. Its gaps are left out.
  Tally(const Series& series, const Grid& grid, Region region)
      : series_(&series), grid_(&grid), region_(region) {}

  void add(std::span<const double> rows);
  [[nodiscard]] std::vector<Measure> measures() const;

 private:
  struct Extreme {
    double value;
    Step row = 0;
  };

  [[nodiscard]] bool is_gap(std::size_t value) const;

  const Series* series_;
  const Grid* grid_;
  Region region_;
  Step rows_ = 0;
  Step count_ = 0;
  double sum_ = 0;
  Extreme lowest_{HUGE_VAL};
  Extreme highest_{-HUGE_VAL};
};

}  // namespace retina
