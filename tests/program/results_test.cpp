#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

Numbers only(std::size_t size, std::size_t index) {
  Numbers values(size);
  values.at(index) = 200;
  return values;
}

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

TEST_CASE("every recorder and format puts one bright pixel in the same place") {
  const Workspace work;
  work.write("dot.pgm", pgm(7, 3, [](int x, int y) { return x == 5 && y == 1 ? 200 : 0; }));
  work.write("s.py", R"(
    retina.SimTime(1)
    retina.Input('sequence', 'dot.pgm')
    retina.Create('StaticNonLinearity', 'm')
    retina.Connect('red_channel', 'm')
    retina.Multimeter('temporal', 'cell', 'm', x=5, y=1)
    retina.Multimeter('temporal_all', 'all', 'm')
    retina.Multimeter('spatial', 'row', 'm', timeStep=0, rowcol=True, value=1)
    retina.Multimeter('spatial', 'column', 'm', timeStep=0, rowcol=False, value=5)
    retina.Output('sequence', 'Output_movie'); retina.Connect('m', 'Output_movie', delay=0)
    retina.Output('spikes', 'Output_spikes', Freq_per_inp=7); retina.Connect('m', 'Output_spikes', delay=0)
  )");
  work.succeed("retina s.py --record m && retina s.py --format npy && corem s.py");
  for (const std::string ending : {".csv", ".npy", ""}) {
    CHECK(work.numbers("results/cell" + ending) == Numbers{200});
    CHECK(work.numbers("results/row" + ending) == only(7, 5));
    CHECK(work.numbers("results/column" + ending) == only(3, 1));
  }
  for (const char* file : {"results/m.npy", "results/all.npy", "results/sequence.inr"})
    CHECK(work.numbers(file) == only(21, 12));
  CHECK_CONTAINS(work.read("results/m.npy"), "'shape': (1, 3, 7)");
  CHECK_CONTAINS(work.read("results/all.csv"), "x6_y0,x0_y1,x1_y1,x2_y1,x3_y1,x4_y1,x5_y1");
  CHECK(work.numbers("results/all.csv", 1 + 12) == Numbers{200});
  CHECK(work.numbers("results/all16") == Numbers{200});
  CHECK(work.spikes("results/spikes.spk").at(0).cell == 12);
}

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

TEST_CASE("spike times are off the step grid, and the same at any step") {
  const Workspace work;
  const Numbers coarse = intervals(work, 5, 1000 / 7.3, "");
  CHECK(coarse.size() == 6849);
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
