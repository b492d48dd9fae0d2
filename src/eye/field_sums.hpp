#pragma once

#include "eye/receptive_fields.hpp"
#include "kernels/operators.hpp"

namespace retina {

/// Gives each ON cell of `cells` the mean c of its centre less the mean s of its surround, and each
/// OFF cell the opposite. As a byte that is floor(128 + (c - s)/2), within 0 to 255. Throws
/// InputError.
Operator make_field_sums(const Layout& cones, const Layout& cells, const FieldRule& rule,
                         bool as_byte);

}  // namespace retina
