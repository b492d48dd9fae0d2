#pragma once

#include <string>
#include <vector>

#include "figures/range.hpp"

namespace retina {

/// An axis. Labels have at most 7 characters and a sign.
struct Ticks {
  Range range;
  std::vector<double> values;
  std::vector<std::string> labels;
  std::string correction;  ///< Turns a label into its value, as in "×10⁻⁶ − 60". Mostly empty.
};

/// `range`, widened if it is flat and limited to ±1e300, so that its span can be divided by.
Range drawable(Range range);

/// The first of 1, 2 or 5 times a power of ten from `least` on.
double round_step(double least);

/// `range` widened to multiples of `step`.
Range round_out(Range range, double step);

/// Round values inside `range`, which they part into at most `intervals`.
Ticks ticks_within(Range range, int intervals, double least_step = 0);

/// The same, with the range widened to the next round value at each end.
Ticks ticks_around(Range range, int intervals);

/// At most `digits` significant digits, with a true minus sign.
std::string format_number(double value, int digits = 6);

}  // namespace retina
