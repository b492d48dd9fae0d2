#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace retina {

struct Search {
  int dimensions = 1;
  std::uint64_t seed = 0;
  /// Of a point in the unit cube; infinite where there is none. It must not throw.
  std::function<double(const std::vector<double>& point, const char* stage)> cost;
  /// How much of the budget has gone. The search ends at 1, and turns from global to local at a
  /// half.
  std::function<double()> spent;
};

/// Seeks the lowest cost by controlled random search, and then by BOBYQA and Nelder-Mead in turn.
/// Returns true if those stopped improving within the budget. The caller keeps the best point.
bool minimise(const Search& search);

}  // namespace retina
