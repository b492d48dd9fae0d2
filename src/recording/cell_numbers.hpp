#pragma once

#include <vector>

#include "modules/layer_grids.hpp"

namespace retina {

/// For each source of `layers`, its cells' numbers in a spike file. Throws InputError unless every
/// number below the count of cells is used once.
std::vector<std::vector<int>> number_cells(const Connection& layers, const LayerGrids& grids);

}  // namespace retina
