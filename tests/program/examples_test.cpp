#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

void run_example(const Workspace& work, const std::string& name, const std::string& options = "") {
  const Outcome outcome =
      work.run(fmt::format("retina ../examples/{}.py --no-display {}", name, options));
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  CHECK(outcome.err.find("warning") == std::string::npos);
}

}  // namespace

TEST_CASE("example_1 enhances edges and attenuates the centre") {
  const Workspace work;
  run_example(work, "example_1");
  const Numbers row = work.numbers("results/profile.csv");
  const Numbers centre = work.numbers("results/centre.csv");
  const double rest = centre[0];
  CHECK(centre.size() == 1200);
  CHECK(row[5] > 2.5 * row[12]);
  CHECK(row[19] == Approx(row[5]).epsilon(1e-3));
  CHECK(row[4] < rest);
  CHECK(rest < row[12]);
  CHECK(row[12] < highest(centre) / 3);

  // Gain control: half the light gives well over half the response.
  run_example(work, "example_1",
              "--input " + (source_folder() / "input_sequences/Weberlaw/0_128").string());
  const double share = (work.numbers("results/profile.csv")[5] - rest) / (row[5] - rest);
  CHECK(share > 0.55);
  CHECK(share < 1);
}

TEST_CASE("after a step up in contrast, the rate jumps and then adapts") {
  const Workspace work;
  run_example(work, "contrast_adaptation");
  const Numbers rate = work.numbers("results/rate.csv");
  const auto seconds = [&](std::size_t from, std::size_t to) {
    return mean(slice(rate, from * 500, to * 500));
  };
  CHECK(seconds(11, 14) > 2 * seconds(7, 10));
  CHECK(seconds(26, 30) < 0.75 * seconds(11, 14));
}

TEST_CASE("at high contrast the filter is faster and the gain lower") {
  const Workspace work;
  run_example(work, "contrast_adaptation");
  const auto time_to_peak = [&](const std::string& title) {
    const Numbers filter = work.numbers("results/" + title + "_filter.csv");
    return 2 * (std::ranges::max_element(filter) - filter.begin());
  };
  // The slope of the line that fits the middle of the nonlinearity.
  const auto gain = [&](const std::string& title) {
    const std::string file = "results/" + title + "_nonlinearity.csv";
    const Numbers g = slice(work.numbers(file, 0), 14, 26);
    const Numbers rate = slice(work.numbers(file, 1), 14, 26);
    return correlation(g, rate) * deviation(rate) / deviation(g);
  };
  CHECK(time_to_peak("high contrast") <= time_to_peak("low contrast") - 4);
  CHECK(gain("high contrast") > 0);
  CHECK(gain("high contrast") < 0.7 * gain("low contrast"));
}

TEST_CASE("the primate cone has its published steady states, and adapts") {
  const Workspace work;
  double last_response = HUGE_VAL;
  for (const auto& [light, x, v] : {std::tuple{0, 21.8086, 30.3883},
                                    {10, 19.7826, 28.6729},
                                    {100, 14.1258, 23.4586},
                                    {1000, 5.6426, 13.5767}}) {
    run_example(work, "primate_cone", fmt::format("--set background={}", light));
    const Numbers voltage = work.numbers("results/voltage.csv");
    CHECK(work.numbers("results/cGMP.csv")[0] == Approx(x).margin(1e-4).epsilon(0));
    CHECK(voltage[0] == Approx(v).margin(1e-4).epsilon(0));
    const double response = voltage[0] - lowest(voltage);
    CHECK(response > 0.1);
    CHECK(response < last_response);
    last_response = response;
    // Stepping there from elsewhere ends in the same state.
    run_example(
        work, "primate_cone",
        fmt::format("--set background={} --set increment=0 --set InitialValue=1 --set SimTime=3000",
                    light));
    CHECK(work.numbers("results/voltage.csv").back() == Approx(v).margin(1e-4).epsilon(0));
  }
}

TEST_CASE("red excites the ON cell and green the OFF cell, but brightness does little") {
  const Workspace work;
  run_example(work, "red_green_opponent", "--set Input.height=25");
  const auto late = [&](const std::string& title) {
    return slice(work.numbers("results/" + title + ".csv"), 500);
  };
  CHECK(work.numbers("results/ON cell.csv")[0] == Approx(50).margin(2));
  CHECK(correlation(late("ON cell"), late("red")) > 0.7);
  CHECK(correlation(late("OFF cell"), late("red")) < -0.7);
  const double to_colour = deviation(late("ON cell"));
  run_example(work, "red_green_opponent",
              "--set Input.height=25 --set Input.green_phase=0 --set Input.Contr=0.3");
  CHECK(deviation(late("ON cell")) < to_colour / 3);
}

TEST_CASE("the space-variant retina resolves fine bars in the fovea only") {
  const Workspace work;
  run_example(work, "space_variant");
  const Numbers row = work.numbers("results/meridian.csv");
  CHECK(deviation(slice(row, 72, 88)) > 30);
  CHECK(deviation(slice(row, 16, 32)) < deviation(slice(row, 72, 88)) / 3);
  CHECK(deviation(slice(row, 128, 144)) < deviation(slice(row, 72, 88)) / 3);
}

TEST_CASE("the object-motion cell answers differential motion only, through its inhibition") {
  const Workspace work;
  const auto halves = [&] {
    const Numbers rate = work.numbers("results/rate.csv");
    return std::pair(mean(slice(rate, 0, 1500)), mean(slice(rate, 1500)));
  };
  run_example(work, "object_motion");
  CHECK(halves().second > 5);
  CHECK(halves().first < 0.05 * halves().second);
  run_example(work, "object_motion", "--set inhibition=0");
  CHECK(halves().first > 0.5 * halves().second);
}
