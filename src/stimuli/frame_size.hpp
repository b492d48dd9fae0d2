#pragma once

#include <vector>

#include "stimuli/stimulus.hpp"

namespace retina {

/// A width or a height in pixels.
Parameter side_parameter(const char* name, const char* meaning, bool required = false);

// The size of COREM's computed stimuli, under either pair of names.
std::vector<Parameter> size_parameters();
void check_size(const Parameters& parameters, Diagnostics& diagnostics);
Grid synthetic_grid(const StimulusSetup& setup);

}  // namespace retina
