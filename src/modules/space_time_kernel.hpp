#pragma once

#include "modules/footprints.hpp"

namespace retina {

/// A sum of products of a time course and a footprint.
struct SpaceTimeKernel {
  struct Part {
    std::vector<double> course;  ///< By tap, from lag 0.
    Footprint footprint;
  };
  std::vector<Part> parts;
};

/// The steps between taps, by the parameter 'tap_spacing'. Throws InputError if `taps` of them
/// reach too far back.
int tap_steps(const ModuleSetup& setup, double taps);

/// Edges are continued, and before step 0 the input counts as the module's initial value.
Circuit space_time_circuit(const ModuleSetup& setup, const SpaceTimeKernel& kernel);

}  // namespace retina
