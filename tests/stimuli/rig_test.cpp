#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "support/catch.hpp"
#include "support/simulate.hpp"

using namespace retina::testing;

namespace {

Numbers frames(const std::string& type, const std::string& parameters, int steps,
               const Conditions& conditions = {}) {
  return simulate(
      fmt::format("retina.SimTime({})\nretina.PixelsPerDegree(10)\nretina.Input('{}', {})", steps,
                  type, parameters),
      "Input", conditions);
}

}  // namespace

TEST_CASE("checks hold for their size and period, and are independent") {
  const auto [distribution, variance, levels] = GENERATE(table<std::string, double, std::size_t>(
      {{"binary", 1, 2}, {"ternary", 2.0 / 3, 3}, {"gaussian", 1, 40000}}));
  const std::string parameters =
      "width=40, height=4, check_size=0.2, frame_period=2, distribution='" + distribution + "'";
  const Numbers pixels = frames("checkerboard", parameters, 2000);
  Numbers checks(40000);
  Numbers enlarged(pixels.size());
  for (int i = 0; i < std::ssize(pixels); ++i) {
    const int check = (i / 320 * 2 + i / 80 % 2) * 20 + i % 40 / 2;
    if (i % 2 + i / 40 % 2 + i / 160 % 2 == 0) checks[check] = pixels[i];
    enlarged[i] = checks[check];
  }
  CHECK(largest_difference(pixels, enlarged) == 0);
  CHECK(std::set(checks.begin(), checks.end()).size() == levels);
  CHECK(mean(checks) == Approx(0).margin(0.02));
  CHECK(deviation(checks) == Approx(std::sqrt(variance)).epsilon(0.015));
  for (const int lag : {1, 2, 16, 20, 40})
    CHECK(std::abs(correlation(slice(checks, 0, checks.size() - lag), slice(checks, lag))) < 0.02);
  CHECK(std::abs(correlation(pixels, frames("checkerboard", parameters, 2000, {.trial = 1}))) <
        0.02);
}

TEST_CASE("an annulus has its area, place, level and time") {
  const Numbers pixels = frames("spot",
                                "width=50, height=40, radius=1.2, inner_radius=0.5, x=0.7, "
                                "mean=100, contrast=-0.5, start=1, stop=2",
                                3);
  CHECK(deviation(slice(pixels, 0, 2000)) + deviation(slice(pixels, 4000)) == 0);
  CHECK((100 - mean(slice(pixels, 2000, 4000))) * 2000 / 50 ==
        Approx(M_PI * (144 - 25)).epsilon(0.01));
  CHECK(pixels[2000 + 20 * 50 + 32] == 100);
  CHECK(pixels[2000 + 20 * 50 + 40] == 50);
}

TEST_CASE("a bar moves at its speed, in its direction") {
  const Numbers pixels = frames(
      "movingBar",
      "width=9, height=30, thickness=0.25, length=0.3, speed=17, direction=90, from=-1", 101);
  const Numbers column = slice(pixels, 100 * 270 + 4, SIZE_MAX, 9);
  CHECK(largest_difference(slice(column, 19, 26), {0, 0, 0.75, 1, 0.75, 0, 0}) < 1e-12);
  CHECK(mean(slice(pixels, 100 * 270)) * 270 == Approx(2.5 * 3));
  CHECK(highest(frames("movingBar", "width=9, height=30, thickness=0.25, speed=1, direction=70",
                       1)) == 0);
}

TEST_CASE("a chirp has its parts in order") {
  const Numbers values = frames("chirp", "width=1, height=1", 27000);
  CHECK(Numbers{values[2999], values[3000], values[5999], values[6000], values[17000],
                values[26500]} == Numbers{1, -1, -1, 0, 0, 0});
  int cycles = 0;
  for (int t = 8000; t < 16000; ++t) cycles += values[t] > 0 && values[t + 1] <= 0 ? 1 : 0;
  CHECK(cycles == 32);  // 8 s at a mean of 4 Hz.
  CHECK(values[18000 + 4125] == Approx(4125.0 / 8000));
}
