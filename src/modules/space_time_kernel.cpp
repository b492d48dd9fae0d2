#include "modules/space_time_kernel.hpp"

#include <fmt/core.h>

#include "core/limits.hpp"
#include "kernels/arithmetic.hpp"

namespace retina {

int tap_steps(const ModuleSetup& setup, double taps) {
  const Step steps = setup.parameters.whole_steps("tap_spacing", setup.clock);
  if (taps * static_cast<double>(steps) > limits::delay_steps) {
    throw InputError(fmt::format("this kernel is {:g} steps long; the limit is {}",
                                 taps * static_cast<double>(steps), limits::delay_steps),
                     setup.parameters.where("taps"));
  }
  return static_cast<int>(steps);
}

// The engine's delays do the remembering. A part delays its own sum over space; but of several
// parts, those with one tap share a delayed copy of the input.
Circuit space_time_circuit(const ModuleSetup& setup, const SpaceTimeKernel& kernel) {
  if (kernel.parts.empty()) return space_time_circuit(setup, {{{.course = {0}}}});
  const int steps = tap_steps(setup, static_cast<double>(kernel.parts[0].course.size()));
  Circuit circuit;
  int input = Circuit::ports;
  if (kernel.parts.size() > 1) {
    input = circuit.add(make_sum(setup.precision(), "+", 1), {{Circuit::ports}});
    circuit.stages[input].has_input_grid = true;
  }
  std::vector<Circuit::Wire> taps;
  std::vector<double> weights;
  double gain = 0;
  for (const auto& [course, footprint] : kernel.parts) {
    std::vector<int> used;
    for (int tap = 0; tap < std::ssize(course); ++tap) {
      if (course[tap] != 0) used.push_back(tap);
    }
    if (used.empty()) used.push_back(0);
    const int common_delay = used.size() == 1 && input != Circuit::ports ? used[0] * steps : 0;
    Operator over_space = make_correlation(setup.input, setup.layout, footprint, Beyond::continued);
    const double sum = over_space.initial_gain = footprint.sum();
    const int stage = circuit.add(std::move(over_space), {{input, common_delay}});
    for (const int tap : used) {
      taps.push_back({stage, tap * steps - common_delay});
      weights.push_back(course[tap]);
      gain += course[tap] * sum;
    }
  }
  Operator over_time = make_weighted_sum(setup.precision(), weights);
  over_time.initial_gain = gain;
  circuit.add(std::move(over_time), std::move(taps));
  return circuit;
}

}  // namespace retina
