#pragma once

#include <functional>

#include "kernels/operators.hpp"

namespace retina {

/// The top left corner of a window, in pixels.
struct Corner {
  double x = 0;
  double y = 0;
};

/// Copies a window of the input, after that is enlarged `zoom` times by repeating pixels. Between
/// pixels it interpolates, and outside it reads 0. `corner_at(trial, step)` is asked on one thread,
/// mostly in the order of time, and never gives a negative corner.
Operator make_window(const Layout& input, const Layout& output, int zoom,
                     std::function<Corner(int, Step)> corner_at);

}  // namespace retina
