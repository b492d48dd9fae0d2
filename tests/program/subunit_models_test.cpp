// The figures come from a separate simulation of the model's equations, and hold to 1% or 2e-5.
#include <fmt/core.h>

#include <cmath>
#include <sstream>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

Approx near(double figure) { return Approx(figure).epsilon(0.01).margin(2e-5); }

void run(const Workspace& work, const std::string& example, const std::string& settings) {
  std::string command = "retina --no-plots " + example;
  std::istringstream words(settings);
  for (std::string word; words >> word;)
    command += (word.starts_with("inhibition") ? " --set " : " --set Input.") + word;
  work.succeed(command);
}

/// F0, F1 and F2 of the X cell, and of the Y cell.
std::pair<Numbers, Numbers> harmonics(const std::string& settings) {
  const Workspace work;
  run(work, "x_and_y_cells", settings);
  return {work.numbers("results/X cell.csv"), work.numbers("results/Y cell.csv")};
}

double mean_rate(const std::string& example, const std::string& settings) {
  const Workspace work;
  run(work, example, settings);
  return mean(work.numbers("results/rate.csv"));
}

}  // namespace

TEST_CASE("the bipolar cells' time course has its check values") {
  const Numbers course = simulate(
      "retina.SimTime(310)\nretina.Input('impulse', width=1, height=1, start=0, stop=0, "
      "amplitude=1)\n"
      "retina.Create('SpaceTimeFilter', 'h', tau=8, slow_tau=16, taps=300, "
      "initial=0)\nretina.Connect('green_channel', 'h')",
      "h");
  CHECK(std::abs(mean(course)) < 1e-16);
  CHECK(course[21] == Approx(0.020959).margin(5e-7));
  CHECK(course[68] == Approx(-0.008803).margin(5e-7));
}

TEST_CASE("the X cell has a null phase, and the Y cell does not") {
  const auto [phase, x_f1, y_f1, y_f2] = GENERATE(
      table<int, double, double, double>({{0, 0.14074, 0.07037, 0.02989}, {90, 0, 0, 0.01302}}));
  const auto [x, y] = harmonics(fmt::format("period=120 phase={}", phase));
  CHECK(x[0] == near(0));
  CHECK(x[1] == near(x_f1));
  CHECK(x[2] == near(0));
  CHECK(y[1] == near(y_f1));
  CHECK(y[2] == near(y_f2));
  if (phase == 0) CHECK(harmonics("period=120 phase=45").first[1] == near(0.09952));
}

TEST_CASE("the Y cell doubles the frequency of a fine grating at every phase") {
  Numbers doubled;
  for (int phase = 0; phase < 180; phase += 15) {
    const auto [x, y] = harmonics(fmt::format("phase={}", phase));
    CHECK(y[2] > 100 * y[1]);
    CHECK(x[1] == near(0.00025 * std::abs(std::cos(phase * M_PI / 180))));
    doubled.push_back(y[2]);
  }
  CHECK(doubled[0] == near(0.03008));
  CHECK(doubled[6] == near(0.02990));
  CHECK(lowest(doubled) > 0.97 * highest(doubled));
}

TEST_CASE("a fine drifting grating raises the Y cell's mean without modulating it") {
  const auto [x, y] = harmonics("motion=drifting");
  CHECK(y[0] == near(0.07115));
  CHECK(y[1] == near(0.00012));
  CHECK(x[0] == near(0));
  CHECK(x[1] == near(0.00025));
}

TEST_CASE("inhibition makes a cell sensitive to object motion") {
  const auto [settings, rate, uninhibited] = GENERATE(
      table<std::string, double, double>({{"background_jump=0", 0.01183, 0.01193},
                                          {"", 0.01181, 0.01218},
                                          {"background_lead=0", 0, 0.01210},
                                          {"background_lead=0 background_jump=-4", 0, 0.01199},
                                          {"background_lead=0 object_jump=0", 0, 0.00025}}));
  CAPTURE(settings);
  CHECK(mean_rate("object_motion_subunits", settings) == near(rate));
  CHECK(mean_rate("object_motion_subunits", settings + " inhibition=0") == near(uninhibited));
}

TEST_CASE("inhibition makes a cell sensitive to approach") {
  const auto [settings, rate, uninhibited] = GENERATE(table<std::string, double, double>(
      {{"", 0.01507, 0.02137},
       {"radius=16 growth=-20", 0, 0.00450},
       {"radius=12 growth=0 x=-4 speed=20", 0.00010, 0.00843},
       {"contrast=1", 0, 0.00420},
       {"radius=12 growth=0 contrast=-0.5 deepening=2.5", 0.00977, 0.01050}}));
  CAPTURE(settings);
  CHECK(mean_rate("approach", settings) == near(rate));
  CHECK(mean_rate("approach", settings + " inhibition=0") == near(uninhibited));
}
