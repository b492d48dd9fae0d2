#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

/// The intervals of cell 0, in ms, under a constant drive.
Numbers intervals(const Workspace& work, double dt, double drive, const std::string& parameters) {
  work.write(
      "s.py",
      fmt::format(
          "retina.TempStep({}); retina.SimTime(50000)\n"
          "retina.Input('impulse', width=1, height=1, start=0, stop=0, amplitude=0, offset={})\n"
          "retina.Output('spikes', 'Output_s', {{{}}}); retina.Connect('red_channel', 'Output_s')",
          dt, drive, parameters));
  work.succeed("retina s.py");
  Numbers gaps;
  double last = 0;
  for (const Spike& spike : work.spikes("results/spikes.spk"))
    gaps.push_back(1000 * (spike.seconds - std::exchange(last, spike.seconds)));
  return gaps;
}

}  // namespace

TEST_CASE("trials differ, their mean is kept, and threads change nothing") {
  const Workspace work;
  work.write("s.py", R"(
    retina.TempStep(0.1); retina.SimTime(3); retina.NumTrials(3)
    retina.Input('fixationalMovGrating', width=90, height=80, circle_radius=20, jitter_period=0.5, spatial_period=9, step_size=2, Lum=99, Contr=1, type1=0)
    retina.Create('GaussFilter', 'm'); retina.Connect('rods', 'm')
    retina.Multimeter('temporal', 'cell', 'm', x=3, y=70, startTime=0.3)
    retina.Output('spikes', 'Output_s', Spike_dist_shape=2, Random_init=1); retina.Connect('m', 'Output_s')
  )");
  work.succeed(
      "for run in 1a 1b 2a 2b; do retina s.py --record m --threads ${run%?} -o $run && diff -r 1a "
      "$run || exit; done; corem s.py; retina s.py --seed 1 -o other");
  CHECK_CONTAINS(work.run("retina s.py -v --threads 2").err, "threads 2");
  CHECK(work.read("1a/cell.csv").starts_with("time_ms,value\n0.3,"));
  CHECK(work.numbers("1a/cell.csv", 0).back() == 2.9);
  for (const std::string file : {"cell.csv", "m.npy"}) {
    Numbers sum = work.numbers("1a/trials/1/" + file);
    for (const std::string trial : {"1a/trials/2/", "1a/trials/3/"}) {
      CHECK(largest_difference(work.numbers(trial + file), work.numbers("1a/trials/1/" + file)) >
            1);
      std::ranges::transform(sum, work.numbers(trial + file), sum.begin(), std::plus());
    }
    for (double& value : sum) value /= 3;
    CHECK(largest_difference(sum, work.numbers("1a/" + file)) < 1e-12);
  }
  CHECK(work.read("1a/trials/1/spikes.spk") != work.read("1a/trials/2/spikes.spk"));
  CHECK(work.numbers("results/cell") == work.numbers("1a/trials/3/cell.csv"));
  CHECK(work.numbers("other/cell.csv") != work.numbers("1a/cell.csv"));

  const auto manifest = nlohmann::json::parse(work.read("1a/run.json"));
  CHECK(manifest["format_version"] == 1);
  CHECK(manifest["completed"] == true);
  CHECK(manifest["time"]["steps"] == 30);
  CHECK(manifest["modules"][0]["parameters"]["sigma"] == 0.3);
  CHECK(manifest["files"].size() >= 11);
  for (const auto& file : manifest["files"]) CHECK(work.has("1a/" + file.get<std::string>()));
}

TEST_CASE("a 2 Hz grating is 2 Hz on the time column of its results, at any step") {
  const Workspace work;
  work.write("s.py", R"(
    retina.SimTime(2000)
    retina.Input('grating', width=7, height=3, period=5, freq=2, Lum=10, Contr=0.5)
    retina.Multimeter('temporal', 'cell', 'red_channel', x=3, y=1, startTime=130)
  )");
  const double dt = GENERATE(0.5, 1.0, 5.0);
  work.succeed(fmt::format("retina s.py --no-plots --set TempStep={}", dt));
  Numbers want = work.numbers("results/cell.csv", 0);
  CHECK(want.back() == 2000 - dt);
  for (double& ms : want) ms = 10 + 5 * std::cos(2 * M_PI * 2 * ms / 1000);
  CHECK(largest_difference(work.numbers("results/cell.csv"), want) < 1e-12);
  const auto axis = nlohmann::json::parse(work.read("results/run.json"))["recordings"][0]["axis"];
  CHECK(axis["start"] == 130);
  CHECK(axis["step"] == dt);
}

TEST_CASE(
    "of 2,885 frames at 30 a second each is used, and a late flash is no later than an early one") {
  const Workspace work;
  std::string frames;  // One pixel flashes, and the other two count the frames.
  for (int i = 0; i < 2885; ++i)
    frames += {static_cast<char>(i == 2 || i == 900 ? 200 : 0), static_cast<char>(i / 256),
               static_cast<char>(i % 256)};
  work.write("frames.npy", npy("|u1", "(2885, 1, 3)", frames));
  work.write("s.py", R"(
    retina.SimTime(10); retina.InitialValue(0); retina.Input('sequence', 'none')
    retina.Create('LinearFilter', 'cone', type='Gamma', tau=60, n=3); retina.Connect('red_channel', 'cone')
    retina.Multimeter('temporal', 'cone', 'cone', x=0, y=0)
  )");
  work.succeed("retina s.py --no-plots --input frames.npy --fps 30 --record red_channel");
  const Numbers seen = work.numbers("results/red_channel.npy");
  std::set<double> numbers;
  for (std::size_t i = 0; i < seen.size(); i += 3) numbers.insert(256 * seen[i + 1] + seen[i + 2]);
  CHECK(numbers.size() == 2885);

  const Numbers times = work.numbers("results/cone.csv", 0);
  const Numbers response = work.numbers("results/cone.csv");
  const auto latency = [&](int frame) {
    const auto first = response.begin() + frame * 1000 / 30;
    return times[std::max_element(first, first + 500) - response.begin()] - frame * 1000.0 / 30;
  };
  CHECK(latency(2) > 60);
  CHECK(std::abs(latency(900) - latency(2)) < 1);
}

TEST_CASE("spike times are off the step grid, and the same at any step") {
  const Workspace work;
  const Numbers coarse = intervals(work, 5, 1000 / 7.3, "");
  CHECK(coarse.size() == 6849);
  CHECK(coarse[0] == Approx(7.3).epsilon(1e-7));
  CHECK(highest(coarse) - lowest(coarse) < 1e-3);
  CHECK(largest_difference(coarse, intervals(work, 0.1, 1000 / 7.3, "")) < 1e-3);
}

TEST_CASE("random spikes have the intervals that were asked for") {
  const Workspace work;
  const double shape = GENERATE(1.0, 4.0);
  const Numbers gaps = intervals(work, 2, 200, fmt::format("'Spike_dist_shape': {}", shape));
  CHECK(mean(gaps) == Approx(5).epsilon(0.04));
  CHECK(deviation(gaps) / mean(gaps) == Approx(1 / std::sqrt(shape)).epsilon(0.05));
  const Numbers refractory = intervals(work, 2, 5000, "'Min_period': 5, 'Min_period_std_dev': 1");
  CHECK(mean(refractory) == Approx(5).margin(0.04));
  CHECK(deviation(refractory) == Approx(1).margin(0.04));
}
