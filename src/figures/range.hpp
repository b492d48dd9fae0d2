#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

namespace retina {

/// An interval of values. The default is empty.
struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  [[nodiscard]] bool empty() const { return low > high; }
  [[nodiscard]] double span() const { return high - low; }
  [[nodiscard]] double magnitude() const { return std::max(std::abs(low), std::abs(high)); }
  [[nodiscard]] bool contains(double value) const { return value >= low && value <= high; }

  /// Empty, or too narrow for its ends to be told apart on an axis.
  [[nodiscard]] bool flat() const { return empty() || span() <= 1e-13 * magnitude() + 1e-290; }

  /// Ignores a value that is not finite.
  void include(double value) {
    if (!std::isfinite(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }

  void include(const Range& other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }

  void include(std::span<const double> values) {
    Range found;
    for (const double value : values) {
      if (value < found.low || value > found.high) [[unlikely]] {
        found.include(value);
      }
    }
    include(found);
  }

  bool operator==(const Range&) const = default;
};

}  // namespace retina
