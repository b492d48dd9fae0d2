#pragma once

#include "model/declaration.hpp"

namespace retina {

/// The declarations of every module, input, multimeter and output.
const Catalogue& catalogue();

}  // namespace retina
