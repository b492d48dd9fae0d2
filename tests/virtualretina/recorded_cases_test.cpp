#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;
using Json = nlohmann::json;

namespace {

class Case {
 public:
  explicit Case(const std::string& name) {
    std::filesystem::create_symlink(source_folder() / "tests/data/virtualretina/cases" / name,
                                    work / "case");
    info = Json::parse(work.read("case/case.json"));
  }

  void run(const std::string& model, std::string options = "") const {
    if (!info["flags"].empty()) options += " --set initVal=" + info["flags"][1].get<std::string>();
    work.succeed(fmt::format("retina {} --no-plots --input case/{} --steps-per-frame {} {}", model,
                             info["input_dir"].get<std::string>(),
                             info["steps_per_frame"].get<int>(), options));
  }

  [[nodiscard]] std::string recording_options() const {
    std::string options;
    for (const std::string signal : info["signals"]) options += " --record " + signal;
    return options;
  }

  /// As a share of the signal's range.
  [[nodiscard]] double error_of(const std::string& signal) const {
    const Numbers maps = work.numbers("results/" + signal + ".npy");
    const int width = info["map_width"];
    const std::size_t size = width * info["map_height"].get<int>();
    Numbers got;
    for (std::size_t map = 0; map < maps.size(); map += size) {
      for (const Json& pixel : info["probe_pixels_xy"])
        got.push_back(maps.at(map + pixel[0].get<int>() + width * pixel[1].get<int>()));
    }
    const std::string bytes = work.read("case/expected/" + signal + "_probes.npy");
    const std::size_t header = 10 + static_cast<unsigned char>(bytes[8]);
    std::vector<float> want((bytes.size() - header) / sizeof(float));
    std::memcpy(want.data(), &bytes[header], bytes.size() - header);
    const Json& range = info["signal_range"][signal];
    return largest_difference(got, {want.begin(), want.end()}) /
           (range[1].get<double>() - range[0].get<double>());
  }

  /// Distances from the centre, of our cells and of VirtualRetina's.
  [[nodiscard]] std::pair<Numbers, Numbers> radii() const {
    Numbers got = work.numbers("results/cells.csv", 1);
    std::ranges::transform(got, work.numbers("results/cells.csv", 2), got.begin(),
                           [](double x, double y) { return std::hypot(x, y); });
    Numbers want;
    std::istringstream lines(work.read("case/expected/cells.txt"));
    for (double id = 0, layer = 0, x = 0, y = 0; lines >> id >> layer >> x >> y;)
      want.push_back(std::hypot(x, y));
    return {got, want};
  }

  Workspace work;
  Json info;
};

std::map<std::string, double> statistics_of(const std::vector<Spike>& spikes, int first, int count,
                                            double seconds) {
  std::map<int, double> latest;
  Numbers intervals;
  Numbers first_times;
  for (const Spike& spike : spikes) {
    if (spike.cell < first || spike.cell >= first + count) continue;
    const auto [entry, is_first] = latest.try_emplace(spike.cell, 0);
    (is_first ? first_times : intervals).push_back(spike.seconds - entry->second);
    entry->second = spike.seconds;
  }
  return {{"rate_hz", static_cast<double>(intervals.size() + first_times.size()) / count / seconds},
          {"isi_cv", deviation(intervals) / mean(intervals)},
          {"first_spike_mean_s", mean(first_times)},
          {"first_spike_sd_s", deviation(first_times)}};
}

}  // namespace

TEST_CASE("the recorded VirtualRetina cases are reproduced, also when converted") {
  const std::string name =
      GENERATE("opl_linear", "opl_undershoot", "opl_leaky_heat", "gain_control",
               "no_gain_control_small_array", "on_off_pooling_square", "logpolar_circular",
               "custom_gain_adapting_cells");
  CAPTURE(name);
  const Case test(name);
  test.run("case/retina.xml", "--precision single" + test.recording_options());
  for (const std::string signal : test.info["signals"]) CHECK(test.error_of(signal) < 1e-5);
  test.run("case/retina.xml", test.recording_options());
  for (const std::string signal : test.info["signals"]) CHECK(test.error_of(signal) < 1e-7);
  if (test.work.has("case/expected/spikes.txt"))
    CHECK(largest_lag(test.work.spikes("results/spikes.spk"),
                      test.work.spikes("case/expected/spikes.txt")) < 1e-6);

  test.work.succeed("retina convert case/retina.xml > s.py");
  test.run("s.py", "-o converted" + test.recording_options());
  for (const std::string& file : test.work.list("converted")) {
    if (file != "run.json")
      CHECK((test.work.read("converted/" + file) == test.work.read("results/" + file)));
  }
}

TEST_CASE("rings have VirtualRetina's counts and radii, and the saved model pins them") {
  const Case test("logpolar_circular");
  test.run("case/retina_unpinned.xml");
  const auto [got, want] = test.radii();
  CHECK(largest_difference(got, want) < 1e-5);
  test.run("case/retina_unpinned.xml", "--seed 1 -o turned");
  test.run("results/retina.xml", "--seed 1 -o pinned");
  CHECK(test.work.read("turned/cells.csv") != test.work.read("results/cells.csv"));
  CHECK((test.work.read("pinned/spikes.spk") == test.work.read("results/spikes.spk")));
  CHECK((test.work.read("pinned/retina.xml") == test.work.read("results/retina.xml")));
}

TEST_CASE("listed cells still adapt") {
  const Case test("custom_gain_adapting_cells");
  test.run("case/retina.xml");
  test.run("results/retina.xml");
  CHECK(test.work.has("results/retina_2.xml"));
  CHECK(largest_lag(test.work.spikes("results/spikes.spk"),
                    test.work.spikes("case/expected/spikes.txt")) < 1e-6);
}

TEST_CASE("what cannot move listed cells, or leaves them outside, gets a warning") {
  const Case test("logpolar_circular");
  const std::string command =
      "retina check case/retina.xml --input case/../../inputs/grating_64x48 --set ";
  CHECK_CONTAINS(test.work.run(command + "noise_pos=1").err, "moves no cell");
  CHECK_CONTAINS(test.work.run(command + "pixels-per-degree=100").err, "lie outside the layer");
}

TEST_CASE("noisy cells have VirtualRetina's statistics") {
  const Case test("noisy_statistics");
  test.run("case/retina.xml", fmt::format("--seed {}", GENERATE(0, 1, 2)));
  const std::vector<Spike> spikes = test.work.spikes("results/spikes.spk");
  const Json layers = Json::parse(test.work.read("case/expected/stats.json"))["layers"];
  REQUIRE(layers.size() == 3);
  for (int layer = 0; layer < 3; ++layer) {
    for (const auto& [name, value] : statistics_of(spikes, 273 * layer, 273, 0.96)) {
      INFO("layer " << layer << ", " << name);
      CHECK(value == Approx(layers[layer][name]["mean"].get<double>())
                         .margin(4 * layers[layer][name]["sd_between_runs"].get<double>()));
    }
  }
}
