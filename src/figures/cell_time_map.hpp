#pragma once

#include <string>

#include "figures/axes.hpp"
#include "figures/cell_time_bins.hpp"
#include "figures/colour_map.hpp"

namespace retina {

/// What `draw_cell_time_map` needs to the right of the area, beyond the usual margin.
constexpr int colour_bar_room = 88;

/// Fills an area with `means`, time running right and cells down, and puts a labelled
/// colour bar beside it.
void draw_cell_time_map(Image& image, Region area, const CellTimeBins::Means& means,
                        const ColourMap& colours, const std::string& value_label);

/// With its ticks and label to the right.
void draw_upright_colour_bar(Image& image, Region bar, const ColourMap& colours,
                             const std::string& label);

}  // namespace retina
