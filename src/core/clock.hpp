#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace retina {

using Step = std::int64_t;

/// Later than any run's end, yet safe to add to.
constexpr Step never = Step{1} << 60;

/// floor(ratio), forgiving the rounding in a quotient such as 0.3/0.1.
inline Step whole_part(double ratio) {
  if (std::abs(ratio) >= static_cast<double>(never)) return ratio > 0 ? never : -never;
  return static_cast<Step>(std::floor(ratio + 1e-9 + std::abs(ratio) * 1e-15));
}

/// The time axis. Step n starts at n dt; times are in ms.
struct Clock {
  double dt = 1;

  [[nodiscard]] double time(Step step) const { return static_cast<double>(step) * dt; }

  /// The step that holds time t.
  [[nodiscard]] Step step_at(double t) const { return whole_part(t / dt); }

  /// The first step that starts at t or later: also the number of steps that start before t.
  [[nodiscard]] Step first_step_from(double t) const {
    return std::max<Step>(-whole_part(-t / dt), 0);
  }

  /// How many whole periods lie before `step`.
  [[nodiscard]] Step periods_before(Step step, double period) const {
    return whole_part(time(step) / period);
  }
};

}  // namespace retina
