#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "analysis/receptive_field.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

/// The response to one bright pixel for one step, shaped (tap, y, x) and mirrored.
Numbers impulse_response(int size, const std::string& parameters, int frame_steps = 1) {
  return simulate(
      fmt::format("retina.SimTime(125)\nretina.InitialValue(0)\nretina.Input('spot', width={0}, "
                  "height={0}, radius=0.5, stop={2})\n"
                  "retina.Create('LgnFilter', 'lgn', {1})\nretina.Connect('green_channel', 'lgn')",
                  size, parameters, frame_steps),
      "lgn");
}

/// From an odd frame that is a cell larger than the kernel.
Numbers lgn_kernel(int size, const std::string& parameters) {
  const Numbers response = impulse_response(size + 1, fmt::format("size={}, {}", size, parameters));
  Numbers kernel(25 * size * size);
  for (int i = 0; i < std::ssize(kernel); ++i)
    kernel[i] =
        response[(5 * (i / size / size) * (size + 1) + size - i / size % size) * (size + 1) + size -
                 i % size];
  return kernel;
}

double dot(const Numbers& a, const Numbers& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

TEST_CASE("the LGN kernel has its check values") {
  const auto [widths, at_8, at_17, squares, sum] =
      GENERATE(table<std::string, double, double, double, double>(
          {{"", 1.083321, -0.421241, 92.35967, 31.91630},
           {"center_width=15, surround_width=3", -1.014454, 0.394463, 80.67996, -27.43158}}));
  const Numbers kernel = lgn_kernel(20, widths);
  CHECK(kernel[8 * 400 + 210] == Approx(at_8).margin(1e-6).epsilon(0));
  CHECK(kernel[17 * 400 + 210] == Approx(at_17).margin(1e-6).epsilon(0));
  CHECK(dot(kernel, kernel) == Approx(squares).epsilon(1e-6));
  CHECK(mean(kernel) * 10000 == Approx(sum * 1.929921).epsilon(1e-6));
}

TEST_CASE("one frame of one pixel gives the LGN cell's staircase") {
  const Numbers response = impulse_response(20, "columns=1, rows=1", 10);
  CHECK(largest_difference({response[39], response[40], response[45], response[85]},
                           {2.105244, 2.194139, 2.011206, -0.829904}) < 1e-6);
}

TEST_CASE("an LGN kernel in degrees can be an integral") {
  const auto steady = [](const char* integrates) {
    return simulate(
        fmt::format("retina.SimTime(1)\nretina.PixelsPerDegree(10)\nretina.Input('chirp', "
                    "width=60, height=60)\n"
                    "retina.Create('LgnFilter', 'lgn', center_width=0.25, surround_width=1, "
                    "size=6, columns=1, rows=1, initial='steady', integrate={})\n"
                    "retina.Connect('green_channel', 'lgn')",
                    integrates),
        "lgn")[0];
  };
  CHECK(steady("True") == Approx(3.1439 * 1.929921 * 5).epsilon(2e-5));
  CHECK(steady("False") == Approx(steady("True") * 20));
}

TEST_CASE("noise recovers the LGN kernel, from the response and from spikes") {
  const Workspace work;
  work.succeed(
      "retina lgn_sta --set size=8 --set lgn.center_width=1.2 --set lgn.surround_width=6 --set "
      "SimTime=120000");
  const Numbers kernel = lgn_kernel(8, "center_width=1.2, surround_width=6");
  Numbers expected(kernel.size());
  for (int i = 0; i < std::ssize(kernel); ++i)
    expected[i] =
        (2 * kernel[i] + (i >= 64 ? kernel[i - 64] : 0) + (i < 24 * 64 ? kernel[i + 64] : 0)) / 3;
  const Numbers average = work.numbers("results/response.npy");
  CHECK(correlation(average, kernel) > 0.95);
  CHECK(dot(average, expected) / dot(expected, expected) == Approx(1).margin(0.06));
  CHECK(correlation(work.numbers("results/spike.npy"), kernel) > 0.85);
  CHECK(correlation(work.numbers("results/response_time.csv"), slice(kernel, 36, SIZE_MAX, 64)) >
        0.99);
  CHECK(work.numbers("results/response_fit.csv", 0)[0] == Approx(0).margin(0.1));
  CHECK(work.numbers("results/response_fit.csv", 2)[0] == Approx(1.2 / std::sqrt(2)).margin(0.1));
  CHECK(work.image("-i results/response.png").height > 500);
}

TEST_CASE("the average is its plain sum, on any three clocks and over trials") {
  const auto [frame_ms, more, per_spike] =
      GENERATE(table<double, std::string, bool>({{1, "", false},
                                                 {3.7, "", true},
                                                 {10, ", mean=50", false},
                                                 {12, ", start=18, stop=2004", false}}));
  const Workspace work;
  work.write(
      "s.py",
      fmt::format(
          "retina.SimTime(3000)\nretina.NumTrials(2)\nretina.Input('checkerboard', width=3, "
          "height=2, frame_period={}{})\n"
          "retina.Create('LinearFilter', 'm', type='Exp', tau=9)\nretina.Connect('green_channel', "
          "'m')\n"
          "retina.Multimeter('sta', 'sta', 'm', x=2, y=0, taps=7, tap_spacing=2, per_spike={})\n",
          frame_ms, more, per_spike));
  work.succeed("retina s.py --no-plots --record Input --record m");
  Numbers want(7 * 6);
  Numbers means(6);
  double total = 0;
  const double count = 2 * (3000 - 14);
  for (const std::string trial : {"results/trials/1/", "results/trials/2/"}) {
    const Numbers stimulus = work.numbers(trial + "Input.npy");
    const Numbers response = slice(work.numbers(trial + "m.npy"), 2, SIZE_MAX, 6);
    for (int t = 14; t < 3000; ++t) {
      for (int i = 0; i < 7 * 6; ++i)
        want[i] += response[t] * stimulus[(t - 2 * (i / 6)) * 6 + i % 6];
      for (int i = 0; i < 6 && more.starts_with(", mean"); ++i)
        means[i] += stimulus[t * 6 + i] / count;
      total += response[t];
    }
  }
  for (int i = 0; i < 7 * 6; ++i)
    want[i] = (want[i] - total * means[i % 6]) / (per_spike ? total : count);
  CHECK(largest_difference(work.numbers("results/sta.npy"), want) < 1e-8);
}

TEST_CASE("a cell that never fires gets a note") {
  const Workspace work;
  const Outcome outcome = work.run("retina lgn_sta --set SimTime=300 --set rate.gain=0");
  CHECK(outcome.status == 0);
  CHECK_CONTAINS(outcome.err, "there was no spike");
  CHECK(work.numbers("results/spike_fit.csv").empty());
}

TEST_CASE("a tilted Gaussian is fitted") {
  Numbers map;
  for (int y = 0; y < 17; ++y) {
    for (int x = 0; x < 23; ++x) {
      const double along = (x - 14.3) * std::cos(-1) + (y - 6.6) * std::sin(-1);
      const double across = (y - 6.6) * std::cos(-1) - (x - 14.3) * std::sin(-1);
      map.push_back(std::exp(-along * along / 18 - across * across / 4.5) - 0.1);
    }
  }
  const retina::GaussianFit fit = retina::fit_gaussian(map, 23).value();
  CHECK(
      largest_difference({fit.x, fit.y, fit.major_sigma, fit.minor_sigma, fit.angle, fit.explained},
                         {14.3, 6.6, 3, 1.5, -1, 1}) < 1e-3);
}
