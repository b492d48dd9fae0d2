#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/catch.hpp"
#include "support/simulate.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

constexpr double pi = std::numbers::pi;

}  // namespace

TEST_CASE("a 2 Hz grating is 2 Hz at any step, and its origin is the centre") {
  const double dt = GENERATE(0.5, 1.0, 5.0);
  const Numbers input = simulate(
      fmt::format("retina.TempStep({}); retina.SimTime(1000)\n"
                  "retina.Input('grating', width=7, height=3, period=5, freq=2, Lum=10, Contr=0.5)",
                  dt),
      "Input");
  Numbers want(static_cast<std::size_t>(1000 / dt));
  for (std::size_t i = 0; i < want.size(); ++i)
    want[i] = 10 + 5 * std::cos(2 * pi * 2 * static_cast<double>(i) * dt / 1000);
  CHECK(largest_difference(slice(input, 1 * 7 + 3, SIZE_MAX, 21), want) < 1e-12);
}

TEST_CASE("white noise has its mean, contrasts and period, and is white") {
  const std::string script =
      "retina.SimTime(120000)\nretina.Input('whiteNoise', width=2, height=1, mean=0.4, "
      "contrast1=0.2, contrast2=0.05, period=3, switch=60000)";
  const Numbers all = simulate(script, "Input");
  CHECK(slice(all, 0, SIZE_MAX, 6) == slice(all, 5, SIZE_MAX, 6));
  const Numbers high = slice(all, 0, 120000, 6);
  const Numbers low = slice(all, 120000, SIZE_MAX, 6);
  const double four_errors = 4 / std::sqrt(20000.0);
  CHECK(mean(high) == Approx(102).epsilon(0.2 * four_errors));
  CHECK(deviation(high) == Approx(102 * 0.2).epsilon(four_errors));
  CHECK(deviation(low) == Approx(102 * 0.05).epsilon(four_errors));
  CHECK(std::abs(correlation(slice(high, 1), high)) < four_errors);
  CHECK(std::abs(correlation(high, slice(simulate(script, "Input", {.trial = 1}), 0, 120000, 6))) <
        four_errors);
  CHECK(std::abs(correlation(high, slice(simulate(script, "Input", {.engine = {.seed = 1}}), 0,
                                         120000, 6))) < four_errors);
}

TEST_CASE("white noise is cut off at zero") {
  const Numbers input = simulate(
      "retina.SimTime(20000); retina.Input('whiteNoise', width=1, height=1, mean=0.5, contrast1=1)",
      "Input");
  CHECK(lowest(input) == 0);
  CHECK(static_cast<double>(std::ranges::count(input, 0.0)) / 20000 ==
        Approx(0.1587).margin(0.011));
}

TEST_CASE("the jittering grating's shifts are normal, not summed, and global or differential") {
  const Numbers input = simulate(R"(
    retina.SimTime(20000)
    retina.Input('fixationalMovGrating', width=9, height=9, circle_radius=2, jitter_period=2, spatial_period=100,
                 step_size=3, Lum=50, Contr=0.5, type1=1, type2=0, switch=10000))",
                                 "Input");
  // On the middle column, value = Lum (1 - Contr sin(2 pi j/period)).
  const auto shifts = [&](int y, std::size_t first_step) {
    Numbers values = slice(input, first_step * 81 + y * 9 + 4, (first_step + 10000) * 81, 2 * 81);
    for (double& value : values) value = std::asin((1 - value / 50) / 0.5) * 100 / (2 * pi);
    return values;
  };
  const double four_errors = 4 / std::sqrt(5000.0);
  CHECK(largest_difference(shifts(4, 0), shifts(4, 1)) == 0);
  CHECK(largest_difference(shifts(4, 0), shifts(0, 0)) < 1e-9);
  CHECK(largest_difference(shifts(4, 10000), shifts(3, 10000)) < 1e-9);
  CHECK(std::abs(correlation(shifts(4, 10000), shifts(2, 10000))) < four_errors);
  for (const Numbers& each : {shifts(4, 0), shifts(0, 10000)}) {
    CHECK(mean(each) == Approx(0).margin(3 * four_errors));
    CHECK(deviation(each) == Approx(3).epsilon(four_errors));
    CHECK(std::abs(correlation(slice(each, 1), each)) < four_errors);
  }
}

TEST_CASE("the sRGB model decodes gamma, and its L cones prefer red") {
  const auto cone = [](const char* id, const std::string& colour) {
    return simulate(
        "retina.SimTime(2); retina.ColorModel('sRGB')\nretina.Input('grating', width=1, height=1, "
        "type=2, period=9, Contr=0, length1=0.001, " +
            colour + ")",
        id);
  };
  CHECK(largest_difference(cone("green_channel", "Lum=128"), {55.0444, 55.0444}) < 1e-3);
  const std::string red = "Lum=255, green_weight=0, blue_weight=0";
  CHECK(cone("L_cones", red)[1] ==
        Approx(255 * (0.38971 * 0.4124564 + 0.68898 * 0.2126729 - 0.07868 * 0.0193339)));
  CHECK(cone("S_cones", red)[1] == Approx(255 * 0.0193339));
}
