#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

std::string driven(double current, const std::string& parameters, int width = 1, int height = 1) {
  return fmt::format(
      "retina.SimTime(200)\nretina.Input('impulse', width={}, height={}, start=0, stop=0, "
      "amplitude=0, offset={})\n"
      "retina.Create('IntegrateAndFire', 'cells', {})\nretina.Connect('red_channel', 'cells')\n"
      "retina.Output('spike_times', 'out')\nretina.Connect('cells', 'out')\n",
      width, height, current, parameters);
}

std::string array_script(const std::string& parameters) {
  return "retina.SimTime(1)\nretina.PixelsPerDegree(10)\nretina.Input('sequence', 'ramp.pgm')\n"
         "retina.Create('CellArray', 'array', " +
         parameters +
         ")\nretina.Connect('red_channel', 'array')\n"
         "retina.Create('IntegrateAndFire', 'cells')\nretina.Connect('array', 'cells')\n"
         "retina.Output('spike_times', 'out')\nretina.Connect('cells', 'out')\n";
}

void write_ramp(const Workspace& work) {
  work.write("ramp.pgm", pgm(40, 30, [](int x, int y) { return x + 5 * y; }));
}

}  // namespace

TEST_CASE("spike times are exact, whatever the step") {
  const auto [leak, current, refractory] = GENERATE(
      table<double, double, double>({{50, 200, 1.5}, {0, 137, 0}, {30, 3000, 0.2}, {50, 90, 12}}));
  const double rise = leak > 0 ? std::log(current / (current - leak)) / leak : 1 / current;
  const Workspace work;
  work.write("s.py", driven(current, fmt::format("leak={}, refractory={}", leak, refractory)));
  for (const char* step : {"0.1", "5"}) {
    CAPTURE(leak, current, step);
    work.succeed(fmt::format("retina s.py --no-plots --record cells --set TempStep={}", step));
    Numbers got;
    for (const Spike& spike : work.spikes("results/spikes.spk")) got.push_back(spike.seconds);
    Numbers want;
    for (double time = rise; time < 0.2; time = want.back() + refractory / 1000 + rise)
      want.push_back(time);
    CHECK(largest_difference(got, want) < 1e-9);
    const Numbers counts = work.numbers("results/cells.npy");
    CHECK(mean(counts) * static_cast<double>(counts.size()) == Approx(want.size()));
  }
}

TEST_CASE("noisy spikes depend on the seed and the trial, and not on threads") {
  const Workspace work;
  work.write("s.py", driven(70, "noise=0.2, refractory_sd=1, random_start=True", 101, 67) +
                         "retina.NumTrials(2)\n");
  work.succeed(
      "for n in 1 2 3; do retina s.py --no-plots --set SimTime=30 --threads $n -o $n || exit; "
      "done; "
      "retina s.py --no-plots --set SimTime=30 --seed 1 -o other");
  const std::string first = work.read("1/trials/1/spikes.spk");
  CHECK(work.spikes("1/trials/1/spikes.spk").size() > 5000);
  for (const char* same : {"2", "3"})
    CHECK((work.read(same + std::string("/trials/1/spikes.spk")) == first));
  CHECK((work.read("1/trials/2/spikes.spk") != first));
  CHECK((work.read("other/trials/1/spikes.spk") != first));
}

TEST_CASE("Poisson spikes have exponential intervals, whatever the step") {
  const Workspace work;
  work.write("s.py",
             "retina.SimTime(20000)\nretina.Input('impulse', width=3, height=2, start=0, stop=0, "
             "amplitude=0, offset=300)\n"
             "retina.Create('PoissonSpikes', 'cells')\nretina.Connect('red_channel', 'cells')\n"
             "retina.Output('spike_times', 'out')\nretina.Connect('cells', 'out')\n");
  work.succeed(fmt::format("retina s.py --no-plots --set TempStep={}", GENERATE(0.5, 20.0)));
  Numbers latest(6);
  Numbers intervals;
  for (const Spike& spike : work.spikes("results/spikes.spk"))
    intervals.push_back(300 *
                        (spike.seconds - std::exchange(latest.at(spike.cell), spike.seconds)));
  CHECK(intervals.size() == Approx(36000).margin(4 * 190));
  CHECK(deviation(intervals) == Approx(1).margin(0.03));
  CHECK(std::ranges::count_if(intervals, [](double each) { return each < 0.1; }) ==
        Approx(36000 * -std::expm1(-0.1)).margin(4 * 59));
}

TEST_CASE("a runaway current stops the run") {
  const Workspace work;
  work.write("s.py", driven(1e12, "refractory=0", 50, 50));
  const Outcome outcome = work.run("retina s.py");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, "'cells' became infinite in step 0");
}

TEST_CASE("cells sample their own places, and jitter stays within its reach") {
  const Workspace work;
  write_ramp(work);
  work.write("s.py", array_script("density=8, width=3, height=2"));
  work.succeed("retina s.py -o even; retina s.py --set array.jitter=0.5 --record array");
  const Numbers x = work.numbers("results/cells.csv", 1);
  const Numbers y = work.numbers("results/cells.csv", 2);
  const Numbers even_x = work.numbers("even/cells.csv", 1);
  const Numbers even_y = work.numbers("even/cells.csv", 2);
  REQUIRE(x.size() == 24 * 16);
  Numbers ramp(x.size());
  Numbers moved(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    ramp[i] = 20 + 10 * x[i] + 5 * (15 + 10 * y[i]);
    moved[i] = 8 * std::hypot(x[i] - even_x[i], y[i] - even_y[i]);
  }
  CHECK(largest_difference(work.numbers("results/array.npy"), ramp) < 1e-4);
  CHECK(highest(moved) <= 0.5);
  CHECK(mean(moved) == Approx(0.25).margin(0.03));
}

TEST_CASE("cells that cannot be placed, added or numbered are refused") {
  const auto [parameters, more, message] = GENERATE(table<std::string, std::string, std::string>(
      {{"density=0.1", "", "holds no cell"},
       {"density=1e6", "", "more cells than the limit"},
       {"layout='circular', density=1e9", "", "more cells than the limit"},
       {"x=[0, 1], y=[0]", "", "2 values of 'x' but 1 of 'y'"},
       {"x=[0, 1], y=[0, 0], ids=[1, 1]", "", "each of 0 to 1 once"},
       {"", "retina.Connect(['array', '+', 'rods'], 'cells')", "not in the same places"},
       {"", "retina.Connect('array', 'out')", "'array' does not fire"},
       {"", "retina.Create('GaussFilter', 'g')\nretina.Connect('array', 'g')\nretina.Show('g')",
        "needs evenly spaced cells"}}));
  const Workspace work;
  write_ramp(work);
  work.write("s.py", array_script(parameters) + more);
  const Outcome outcome = work.run("retina s.py");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, message);
}
