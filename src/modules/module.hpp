#pragma once

#include <vector>

#include "kernels/targets.hpp"
#include "model/declaration.hpp"

namespace retina {

/// What a module's operator is made from.
struct ModuleSetup {
  const Parameters& parameters;
  Ports ports;  ///< The operator's inputs are the currents, then the conductances.
  Layout layout;
  double dt;  ///< In ms. Infinite asks for a step that goes all the way to the steady state.

  [[nodiscard]] Precision precision() const { return layout.precision; }
};

using ModuleType = Type<Operator(const ModuleSetup&)>;

const std::vector<ModuleType>& module_types();

}  // namespace retina

// The `make` of a module whose kernel is compiled for each instruction set; see HWY_EXPORT.
#define RETINA_DISPATCH(function) \
  [](const ModuleSetup& setup) { return HWY_DYNAMIC_DISPATCH(function)(setup); }
