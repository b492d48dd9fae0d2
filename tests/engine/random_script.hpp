#pragma once

#include <string>

namespace retina::testing {

enum class Modules {
  classic,  ///< Those that the plain evaluator knows.
  smooth,   ///< The same, less those with jumps.
  linear,   ///< Linear ones of every type, which start from zero.
};

/// A script with loops, sums, weights, delays and open ports. Gains are low and divisors positive,
/// so that rounding errors do not grow.
std::string random_script(int seed, Modules modules, int width, int height, int steps);

}  // namespace retina::testing
