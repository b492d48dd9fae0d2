#pragma once

#include "kernels/operators.hpp"

namespace retina {

/// Gives each listed cell of `output` the input at its site, interpolated between four pixels. The
/// centre is at (width/2, height/2) without rounding, and sites beyond the edge read the edge.
Operator make_sampler(const Layout& input, const Layout& output);

}  // namespace retina
