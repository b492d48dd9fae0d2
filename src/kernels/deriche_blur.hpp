#pragma once

#include <functional>

#include "kernels/operators.hpp"

namespace retina {

/// Convolves rows and columns with k (1 + a |i|) exp(-a |i|), by the recursion of Deriche (1990).
/// Each line counts as continued for ever with its end values.
Operator make_deriche_blur(const Layout& layout, double decay);

/// The same, with a decay for each distance (in cells) from the middle of the layer. Unless it is
/// `corrected`, the backward run reads one cell early and both start from half the end value, as in
/// VirtualRetina. Corrected, it is symmetric and leaves a uniform layer as it is.
Circuit make_radial_deriche_blur(const Layout& layout,
                                 const std::function<double(double)>& decay_at, bool corrected);

}  // namespace retina
