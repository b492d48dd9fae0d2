#pragma once

#include <array>
#include <functional>

#include "kernels/operators.hpp"

namespace retina {

/// a1, a2 and a3 of u[i] = B x[i] + a1 u[i-1] + a2 u[i-2] + a3 u[i-3], where B = 1 - a1 - a2 - a3.
using Feedback = std::array<double, 3>;

/// Runs that recursion forward and backward, down the columns and then along the rows. Each line
/// counts as continued for ever with its end values.
Operator make_recursive_blur(const Layout& layout, const Feedback& feedback);

/// The same, with a feedback for each distance (in cells) from the grid's centre. The far end of a
/// line is treated with the feedback of its first cell.
Operator make_radial_blur(const Layout& layout, const std::function<Feedback(double)>& feedback_at);

}  // namespace retina
