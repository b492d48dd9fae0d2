#pragma once

#include "modules/module.hpp"

// The blur of DericheFilter, for modules that build on it.
namespace retina {

std::vector<Parameter> deriche_parameters();
void check_deriche(const Parameters& parameters, Diagnostics& diagnostics);

/// `sigma`, in degrees, takes the place of the parameter.
Circuit deriche_circuit(const ModuleSetup& setup, double sigma);

}  // namespace retina
