#pragma once

#include <algorithm>
#include <vector>

namespace retina {

/// A function that runs straight from point to point, and is level beyond the first and the last.
struct Polyline {
  std::vector<double> x;  ///< Rising, and not empty.
  std::vector<double> y;

  double operator()(double at) const {
    const std::size_t next = std::ranges::upper_bound(x, at) - x.begin();
    if (next == 0 || next == x.size()) return next == 0 ? y.front() : y.back();
    return y[next - 1] + (y[next] - y[next - 1]) * (at - x[next - 1]) / (x[next] - x[next - 1]);
  }
};

}  // namespace retina
