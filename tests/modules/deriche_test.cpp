#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "kernels/instruction_sets.hpp"
#include "support/catch.hpp"
#include "support/simulate.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

std::string script(int width, int height, const std::string& type, const std::string& parameters,
                   double contrast = 0.8) {
  return fmt::format(
      "retina.SimTime(2)\nretina.Input('grating', width={}, height={}, period=7.3, freq=40, Lum=1, "
      "Contr={}, orientation=0.7)\n"
      "retina.Create('{}', 'blur', {})\nretina.Connect('red_channel', 'blur')\n",
      width, height, contrast, type, parameters);
}

Numbers convolve(const Numbers& cells, int length, int stride, double sigma) {
  const double decay = static_cast<double>(1.695F) / static_cast<float>(sigma);
  const int reach = static_cast<int>(40 / decay);
  Numbers result(cells.size());
  for (int i = 0; i < std::ssize(cells); ++i) {
    const int place = i / stride % length;
    double total = 0;
    for (int k = -reach; k <= reach; ++k) {
      const double weight = (1 + decay * std::abs(k)) * std::exp(-decay * std::abs(k));
      result[i] += weight * cells[i + (std::clamp(place + k, 0, length - 1) - place) * stride];
      total += weight;
    }
    result[i] /= total;
  }
  return result;
}

}  // namespace

TEST_CASE("the Deriche blur is a convolution with its kernel") {
  const auto [width, height] =
      GENERATE(table<int, int>({{1, 1}, {1, 6}, {9, 1}, {2, 2}, {19, 17}, {33, 8}}));
  const double sigma = GENERATE(0.1, 1.3, 60.0);
  const Numbers input = simulate(script(width, height, "StaticNonLinearity", ""), "blur");
  const Numbers want = convolve(convolve(input, width, 1, sigma), height, width, sigma);
  for (const std::string& instruction_set : instruction_sets()) {
    use_instruction_set(instruction_set);
    CAPTURE(width, height, sigma, instruction_set);
    const std::string uniform =
        script(width, height, "DericheFilter", fmt::format("sigma={}", sigma));
    CHECK(largest_difference(simulate(uniform, "blur"), want) < 1e-11);
    CHECK(largest_difference(
              simulate(uniform, "blur", {.engine = {.precision = Precision::float32}}), want) <
          2e-5);
    const std::string corrected = script(width, height, "DericheFilter",
                                         fmt::format("sigma={}, K=0, form='corrected'", sigma));
    CHECK(largest_difference(simulate(corrected, "blur"), want) < 1e-7);
  }
  use_instruction_set(instruction_sets().front());
}

TEST_CASE("a uniform Deriche blur below a tenth of a pixel does nothing") {
  const Numbers input = simulate(script(9, 7, "StaticNonLinearity", ""), "blur");
  CHECK(simulate(script(9, 7, "DericheFilter", "sigma=0.0999"), "blur") == input);
  CHECK(simulate(script(9, 7, "DericheFilter", "sigma=0.1"), "blur") != input);
}

TEST_CASE("the corrected log-polar blur keeps a uniform layer, and VirtualRetina's does not") {
  const auto spread_of = [](const char* form) {
    const Numbers cells = simulate(
        script(30, 21, "DericheFilter", fmt::format("sigma=1, K=0.3, form='{}'", form), 0), "blur");
    return std::max(highest(cells) - 1, 1 - lowest(cells));
  };
  CHECK(spread_of("corrected") < 1e-13);
  CHECK(spread_of("VirtualRetina") > 0.05);
}

TEST_CASE("the corrected log-polar blur is symmetric, and widens outwards") {
  const Numbers row = simulate(
      "retina.SimTime(1)\nretina.Input('grating', width=61, height=1, period=7.3, freq=0, Lum=1, "
      "Contr=1)\n"
      "retina.Create('DericheFilter', 'blur', sigma=0.3, K=0.3, "
      "form='corrected')\nretina.Connect('red_channel', 'blur')",
      "blur");
  CHECK(largest_difference(row, {row.rbegin(), row.rend()}) < 1e-13);
  CHECK(deviation(slice(row, 0, 15)) < 0.5 * deviation(slice(row, 23, 38)));
}

TEST_CASE("a loop may settle at zero") {
  const Numbers cells = simulate(
      "retina.SimTime(1)\nretina.Input('impulse', width=5, height=4, start=9, stop=9, "
      "amplitude=1)\n"
      "retina.Create('LeakyHeat', 'heat', sigma=3, tau=100, "
      "initial='steady')\nretina.Connect('red_channel', 'heat')",
      "heat");
  CHECK(largest_difference(cells, Numbers(20)) < 1e-12);
}

TEST_CASE("leaky heat finds its steady state where tau is ten thousand steps") {
  const auto cells = [](const char* initial, int steps, Precision precision) {
    return simulate(
        fmt::format(
            "retina.TempStep(0.01); retina.SimTime({})\n"
            "retina.Input('grating', width=40, height=1, period=20, freq=0, Lum=2, Contr=0.5)\n"
            "retina.Create('LeakyHeat', 'heat', sigma=20, tau=100, initial={})\n"
            "retina.Connect('red_channel', 'heat')",
            steps / 100.0, initial),
        "heat", {.engine = {precision}, .schedule = {steps - 1}});
  };
  const Numbers settled = cells("2", 200'000, Precision::float64);
  CHECK(largest_difference(cells("'steady'", 1, Precision::float64), settled) < 1e-9);
  CHECK(largest_difference(cells("'steady'", 1, Precision::float32), settled) < 1e-2);
}

TEST_CASE("leaky heat has a gain of 1 and the spread of its equation") {
  // A grating of wave number q keeps (1 - c) g/(1 - c g) of its contrast, where one blur keeps g.
  const double decay = 1.695 / (3 * std::sqrt(1.0 / 5));
  double kept = 0;
  double total = 0;
  for (int k = -40; k <= 40; ++k) {
    const double weight = (1 + decay * std::abs(k)) * std::exp(-decay * std::abs(k));
    kept += weight * std::cos(k * 2 * M_PI / 20);
    total += weight;
  }
  const double c = std::exp(-1.0 / 5);
  const double want = 2 + (1 - c) * kept / (total - c * kept);
  for (const auto& [initial, steps] : {std::pair{"0", 150}, {"'steady'", 1}}) {
    const Numbers cells =
        simulate(fmt::format("retina.SimTime({})\nretina.Input('grating', width=160, height=1, "
                             "period=20, freq=0, Lum=2, Contr=0.5)\n"
                             "retina.Create('LeakyHeat', 'heat', sigma=3, tau=5, "
                             "initial={})\nretina.Connect('red_channel', 'heat')",
                             steps, initial),
                 "heat");
    CHECK(cells[cells.size() - 80] == Approx(want).epsilon(1e-6));
  }
}
