#include <fmt/core.h>

#include <cmath>

#include "support/catch.hpp"
#include "support/plain_evaluator.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

/// One module, 'm', under a constant input.
std::string driven(const std::string& module, double input, int steps = 1) {
  return fmt::format(
      "retina.SimTime({})\nretina.Input('impulse', width=1, height=1, start=0, stop=0, "
      "amplitude=0, offset={})\n"
      "retina.Create({})\nretina.Connect('red_channel', 'm')\n",
      steps, input, module);
}

std::string failure_of(const std::string& script, const std::string& id,
                       const Conditions& conditions = {}) {
  try {
    simulate(script, id, conditions);
  } catch (const InputError& fault) {
    return fault.what();
  }
  return "no failure";
}

const Conditions single{.engine = {.precision = Precision::float32}};

}  // namespace

TEST_CASE("a low-pass filter follows its closed form") {
  const Numbers y = simulate(driven("'LinearFilter', 'm', type='Exp', tau=7", 3, 50), "m");
  for (int step = 0; step < 50; ++step)
    CHECK(y[step] == Approx(3 - 2.9 * std::exp(-(step + 1) / 7.0)).epsilon(1e-14));
}

TEST_CASE("exp and pow are right over the whole range") {
  for (const double x : {-1e30, -800.0, -80.0, -1.0, 0.0, 0.3, 80.0, 700.0, 800.0, 1e30}) {
    const std::string script = driven("'SigmoidNonLinearity', 'm', max=1", x);
    CHECK(simulate(script, "m")[0] == Approx(1 / (1 + std::exp(-x))).epsilon(1e-14));
    CHECK(simulate(script, "m", single)[0] ==
          Approx(1 / (1 + std::exp(-x))).epsilon(1e-6).margin(1e-37));
  }
  for (const double exponent : {0.0, 0.5, 0.678, 3.0, 17.0, -1.0, -2.5}) {
    for (const double x : {1e-9, 0.37, 1.0, 1e9}) {
      CHECK(simulate(driven(fmt::format("'StaticNonLinearity', 'm', exponent={}", exponent), x),
                     "m")[0] == Approx(std::pow(x, exponent)).epsilon(1e-13));
    }
  }
  CHECK(simulate(driven("'StaticNonLinearity', 'm', exponent=0.5", 0), "m")[0] == 0);
  CHECK(simulate(driven("'StaticNonLinearity', 'm', exponent=3", -2), "m")[0] == -8);
}

TEST_CASE("a compartment with no conductance integrates, in single precision too") {
  const std::string script = driven("'SingleCompartment', 'm', Cm=10, E=0, initial=0", 2, 100) +
                             "retina.Connect('zeros', 'm', 'Conductance')";
  CHECK(simulate(script, "m").back() == Approx(20).epsilon(1e-7));
  CHECK(simulate(script, "m", single).back() == Approx(20).epsilon(1e-5));
}

TEST_CASE("a wide blur is accurate in single precision") {
  const std::string script =
      "retina.SimTime(1)\nretina.Input('grating', width=300, height=40, period=350, freq=1, "
      "Lum=100, Contr=0.5)\n"
      "retina.Create('GaussFilter', 'm', sigma=48, "
      "spaceVariantSigma=False)\nretina.Connect('rods', 'm')";
  CHECK(largest_difference(simulate(script, "m", single),
                           evaluate_plainly(model_of(script)).at("m")) < 1e-4);
}

TEST_CASE("the steady state is where a long run ends, and it does not move") {
  const std::string script = R"(
    retina.SimTime(3000)
    retina.Input('grating', type=2, width=11, height=9, period=6, Lum=10, Contr=0.9, orientation=0.5)
    retina.Create('LinearFilter', 'cone', type='Gamma', tau=9, n=4)
    retina.Create('SingleCompartment', 'cell', Cm=40, E=[0, -1], number_current_ports=1)
    retina.Create('StaticNonLinearity', 'energy', slope=2, exponent=2)
    retina.Create('GaussFilter', 'pool', sigma=1.5, R0=1)
    retina.Create('ShortTermPlasticity', 'out', kf=0.1, kd=2, tau=30)
    retina.Connect('L_cones', 'cone', delay=2)
    retina.Connect('cone', 'cell')
    retina.Connect('cell', 'energy')
    retina.Connect('energy', 'pool')
    retina.Connect('pool', 'cell', 'Conductance')
    retina.Connect(['cell', '-', 'cone'], 'out')
  )";
  const Numbers settled = slice(simulate(script, "out"), 2999 * 99);
  const Numbers steady = simulate(script + "retina.InitialValue('steady')", "out");
  for (const int step : {0, 1, 5, 2999})
    CHECK(largest_difference(slice(steady, step * 99, (step + 1) * 99), settled) < 1e-9);
}

TEST_CASE("a loop without a steady state says so") {
  const std::string script =
      driven("'SingleCompartment', 'm', tau=5, initial='steady'", 1) + "retina.Connect('m', 'm')";
  for (const Conditions& conditions : {Conditions{}, single})
    CHECK_CONTAINS(failure_of(script, "m", conditions),
                   "found no steady state for the module 'm' and its loop");
}

TEST_CASE("the first NaN is named by module, step and pixel") {
  // The bars appear in step 20; the first negative value is at x = 3, and reaches 'root' a step
  // later.
  const std::string script = R"(
    retina.SimTime(60)
    retina.Input('grating', type=2, width=200, height=100, period=10, Lum=1, Contr=4, length1=0.02)
    retina.Create('StaticNonLinearity', 'relay')
    retina.Create('StaticNonLinearity', 'root', exponent=0.5)
    retina.Create('GaussFilter', 'later')
    retina.Connect('red_channel', 'relay')
    retina.Connect('relay', 'root')
    retina.Connect('root', 'later', delay=0)
  )";
  const int threads = GENERATE(1, 2);
  CHECK_CONTAINS(failure_of(script, "later", {.engine = {.threads = threads}}),
                 "the module 'root' became NaN in step 21 (t = 21 ms) at pixel x = 3, y = 0");
  CHECK(failure_of(script + "retina.SimTime(21)", "later") == "no failure");
  CHECK_CONTAINS(failure_of(script + "retina.Connect(['relay', '/', 'zeros'], 'later')", "later"),
                 "the sum that feeds 'later' became infinite in step 0");
}

TEST_CASE("a chain needs no planes, and a loop runs as many steps at once as it has delays") {
  const auto summary_of = [](const std::string& more) {
    const Model model = model_of(driven("'SingleCompartment', 'm', tau=3", 1) + R"(
      retina.Create('StaticNonLinearity', 'a'); retina.Create('StaticNonLinearity', 'b'); retina.Create('GaussFilter', 'c')
      retina.Connect('m', 'a'); retina.Connect('a', 'b'); retina.Connect('b', 'c')
    )" + more);
    Diagnostics diagnostics;
    const auto stimulus = open_stimulus({model, 0, diagnostics});
    const LayerGrids grids(model, stimulus->grid(), 0, diagnostics);
    return Simulation(model, *stimulus, grids, {{direct_reading("b")}}, 1, {.threads = 1})
        .summary();
  };
  CHECK(summary_of("").passes == 1);
  CHECK(summary_of("").nodes == 4);
  CHECK(summary_of("retina.Connect('c', 'm')").block_steps == 4);
  CHECK(summary_of("retina.Connect('b', 'm')").block_steps == summary_of("").block_steps);
}
