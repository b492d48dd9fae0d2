#include "modules/deriche_filter.hpp"
#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/leaky_heat.cpp"
#include <hwy/foreach_target.h>

#include "kernels/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

// The blur of each step depends on its length, so the steady state is sought with the true one.
Circuit make(const ModuleSetup& setup) {
  const double tau = setup.parameters.number("tau");
  const double share = step_share(setup.clock.dt, tau);
  Circuit circuit = cell_operator(
      setup.precision(), [=](auto in) RETINA_KERNEL { return approach(in[1], in.x, share); });
  circuit.append(
      deriche_circuit(setup, setup.parameters.number("sigma") * std::sqrt(setup.clock.dt / tau)));
  circuit.stages[0].inputs.push_back({circuit.last(), 1});
  return circuit;
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(make);

ModuleType leaky_heat() {
  const std::vector<Parameter> own{{.name = "tau",
                                    .meaning = "time constant",
                                    .unit = "ms",
                                    .range = positive,
                                    .required = true}};
  return {{.name = "LeakyHeat",
           .summary = "Spreads as it decays, like a sheet of cells coupled by gap junctions.",
           .equation = "y <- G(c y + (1 - c) x),  c = exp(-dt/tau)\n"
                       "G is a DericheFilter with sigma sqrt(dt/tau) in the place of sigma\n"
                       "with K, the errors of VirtualRetina's form add up over the steps, to "
                       "several times the signal; prefer 'corrected'",
           .parameters = own + deriche_parameters(),
           .check = check_deriche},
          RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
