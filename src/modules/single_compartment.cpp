#include <fmt/core.h>
#include "core/limits.hpp"
#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/single_compartment.cpp"
#include <hwy/foreach_target.h>

#include "kernels/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

template <class P>
HWY_INLINE P total_current(const Inputs<P>& in, int currents) {
  P sum = currents > 0 ? in.x : P(0);
  for (int port = 1; port < currents; ++port) sum = sum + in[port];
  return sum;
}

Operator without_channels(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const int currents = setup.ports.currents;
  const double rest = p.number_or("E", 0);
  const double resistance = p.number("Rm");
  const double share = step_share(setup.dt, p.number("tau"));
  return cell_operator<1>(setup.precision(), [=](auto in, auto& v) RETINA_KERNEL {
    return v[0] = approach(v[0], mul_add(resistance, total_current(in, currents), rest), share);
  });
}

Operator with_channels(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const Ports ports = setup.ports;
  std::vector<double> reversals = p.numbers("E");
  const double leak = p.find("E")->is_list && p.number("Rm") != 0 ? 1 / p.number("Rm") : 0;
  const double leak_current = leak * reversals.back();
  reversals.resize(ports.conductances, reversals.back());
  const double rate = setup.dt / p.number("Cm");
  return block_operator(setup.precision(), 1, [=](auto d, const Block& block) RETINA_KERNEL {
    return for_each_cell<1>(
        d, block, [=, reversal = reversals.data()](auto in, auto& v) RETINA_KERNEL {
          decltype(in.x) conductance = leak + 1e-9;
          auto current = total_current(in, ports.currents) + leak_current;
          for (int channel = 0; channel < ports.conductances; ++channel) {
            const auto g = in[ports.currents + channel];
            conductance = conductance + g;
            current = mul_add(g, reversal[channel], current);
          }
          const auto net_current = neg_mul_add(conductance, v[0], current);
          return v[0] = mul_add(net_current,
                                step_response<decltype(conductance)>(conductance, rate), v[0]);
        });
  });
}

/// A list of potentials makes the last conductance port a leak, which takes no connection.
bool has_leak_port(const Parameters& p) {
  const Setting* potentials = p.find("E");
  return potentials != nullptr && potentials->is_list &&
         p.number_or("number_conductance_ports",
                     static_cast<double>(potentials->numbers.size() - 1)) > 0;
}

Operator make(const ModuleSetup& setup) {
  const bool channels = setup.ports.conductances > 0 || has_leak_port(setup.parameters);
  if (!channels) return without_channels(setup);
  Operator made = with_channels(setup);
  made.extra_work = 4;
  return made;
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

namespace {

Ports count_ports(const Parameters& p, Ports connected) {
  Ports ports{static_cast<int>(p.number_or("number_current_ports", connected.currents)),
              static_cast<int>(p.number_or("number_conductance_ports", connected.conductances))};
  const Setting* potentials = p.find("E");
  const bool leak = HWY_STATIC_DISPATCH(has_leak_port)(p);
  if (potentials && potentials->is_list) {
    const int listed = static_cast<int>(potentials->numbers.size());
    if (p.given("number_conductance_ports") && listed != std::max(ports.conductances, 1)) {
      throw InputError(fmt::format("'E' lists {} potentials for {} conductance ports", listed,
                                   ports.conductances),
                       p.where("E"));
    }
    ports.conductances = listed - 1;
  }
  if (ports.conductances > 0 || leak) {
    p.require("Cm", "a compartment with conductance ports needs its capacitance, a number above 0");
    p.require("E", "a compartment with conductance ports needs their reversal potentials");
  } else {
    p.require("tau",
              "a compartment without conductance ports needs its time constant, a number above 0");
  }
  return ports;
}

}  // namespace

HWY_EXPORT(make);

ModuleType single_compartment() {
  return {
      {.name = "SingleCompartment",
       .summary = "A membrane patch, solved exactly over each step. Its ports fill in the order of "
                  "the Connect lines.",
       .equation =
           "no conductance port:  tau dV/dt = E + Rm sum(I) - V\n"
           "E is a list:          Cm dV/dt = sum(I) + sum(g_j (E_j - V)) + (E_last - V)/Rm\n"
           "                      the last conductance port is that leak, and takes no connection\n"
           "E is one number:      Cm dV/dt = sum(I) + sum(g_j (E - V))\n"
           "The total conductance has 1e-9 added.",
       .parameters =
           {{.name = "number_current_ports",
             .meaning = "left out, as many as are connected",
             .kind = Kind::integer,
             .range = {0, limits::ports}},
            {.name = "number_conductance_ports",
             .meaning = "left out, as many as E lists or as are connected",
             .kind = Kind::integer,
             .range = {0, limits::ports}},
            {.name = "Cm",
             .meaning = "capacitance; needed with conductance ports",
             .unit = "conductance x ms",
             .range = positive},
            {.name = "Rm",
             .meaning = "resistance; with a list for E, 0 means no leak",
             .unit = "1/conductance",
             .range = not_negative,
             .fallback = "1"},
            {.name = "tau",
             .meaning = "time constant; needed without conductance ports",
             .unit = "ms",
             .range = positive},
            {.name = "E",
             .meaning =
                 "reversal potentials; without conductance ports the resting one, 0 if left out",
             .unit = "mV",
             .kind = Kind::numbers}},
       .ports = count_ports},
      RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
