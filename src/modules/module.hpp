#pragma once

#include <vector>

#include <functional>

#include "core/frame.hpp"
#include "kernels/targets.hpp"
#include "model/model.hpp"

namespace retina {

/// What a module's operator is made from.
struct ModuleSetup {
  const Model& model;
  const Module& module;
  Layout input;
  Layout layout;
  Clock clock;
  bool settles = false;  ///< Asks for steps that go as far towards the steady state as they can.
  std::uint64_t seed = 0;
  /// The stimulus as stored, for a module that reads it without a built-in source.
  std::function<const Frames&()> frames;

  const Parameters& parameters = module.parameters;
  Ports ports = module.ports;  ///< The operator's inputs are the currents, then the conductances.
  double dt = settles ? HUGE_VAL : clock.dt;  ///< In ms.

  [[nodiscard]] Precision precision() const { return layout.precision; }
};

using ModuleType = Type<Circuit(const ModuleSetup&)>;

const std::vector<ModuleType>& module_types();

/// Whether `id` is a module that gives the times of spikes.
bool fires(const Model& model, const std::string& id);

}  // namespace retina

// The `make` of a module whose kernel is compiled for each instruction set; see HWY_EXPORT.
#define RETINA_DISPATCH(function) \
  [](const ModuleSetup& setup) -> Circuit { return HWY_DYNAMIC_DISPATCH(function)(setup); }
