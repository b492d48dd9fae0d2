// Prints the ms per frame of the foveated eye on 3840 x 2160 bytes at 74 degrees, decoding aside:
// ours in double and in single precision, ours with a moving gaze, and two plain loops.
#include <fmt/core.h>

#include <chrono>

#include "stimuli/camera.hpp"
#include "support/plain_fovea.hpp"
#include "support/simulate.hpp"

namespace {

using namespace retina;
using retina::testing::PlainFovea;

constexpr int width = 3840;
constexpr int height = 2160;

template <class Action>
double median_ms(int runs, const Action& action) {
  std::vector<double> times(runs);
  for (int run = 0; run < runs; ++run) {
    const auto start = std::chrono::steady_clock::now();
    action(run);
    times[run] =
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
  }
  std::ranges::sort(times);
  return times[runs / 2];
}

/// Each frame is handed in and stepped alone, as in a closed loop. All three layers are computed.
double ours(const std::vector<Picture>& frames, Precision precision, const std::string& gaze,
            std::vector<std::uint8_t>& types) {
  const Model model = testing::model_of(
      "retina.Input('camera', size=[3840, 2160])\nretina.Create('ConeMosaic', 'cones', fov=74" +
      gaze +
      ")\nretina.Create('MidgetCells', 'parvo')\nretina.Connect('cones', 'parvo', delay=0)\n"
      "retina.Create('ParasolCells', 'magno')\nretina.Connect('cones', 'magno', delay=0)\n");
  Diagnostics diagnostics;
  HandedFrames camera({model, 0, diagnostics});
  const LayerGrids grids(model, camera.grid(), 0, diagnostics);
  types = grids.of("cones").warp->types;
  std::vector<Probe> probes;
  for (const char* id : {"cones", "parvo", "magno"})
    probes.push_back(
        {direct_reading(id), {0, 0, 1, grids.of(id).height}, {}, [](Step, std::span<const double>) {
         }});
  Simulation simulation(model, camera, grids, probes, never,
                        {.precision = precision, .run_ahead = false});
  simulation.reset();
  return median_ms(61, [&](int run) {
    camera.hand_in(frames[run % frames.size()]);
    simulation.run(run + 1);
  });
}

double plain(const std::vector<Picture>& frames, const std::vector<std::uint8_t>& types,
             bool keeps_geometry) {
  const PlainFovea eye(width, height, 74);
  std::array<std::vector<PlainFovea::Place>, 3> places;
  std::array<std::vector<double>, 3> values;
  return median_ms(keeps_geometry ? 9 : 3, [&](int run) {
    for (const PlainFovea::Layer layer :
         {PlainFovea::cones, PlainFovea::parvo, PlainFovea::magno}) {
      if (run == 0 || !keeps_geometry) places.at(layer) = eye.places(layer);
      if (layer == PlainFovea::cones) {
        PlainFovea::sample(frames[run % frames.size()], places[0], types, values[0]);
      } else {
        eye.respond(layer, places.at(layer), values[0], types, {}, values.at(layer));
      }
    }
  });
}

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape)
  std::vector<Picture> frames(4);
  std::uint32_t noise = 1;
  for (Picture& frame : frames) {
    frame = Picture::unpainted<std::uint8_t>(width, height, 3);
    std::generate_n(frame.samples<std::uint8_t>(), frame.size(),
                    [&] { return (noise = noise * 1664525 + 1013904223) >> 24; });
  }
  std::vector<std::uint8_t> types;
  for (const Precision precision : {Precision::float64, Precision::float32})
    fmt::print("{}\n", ours(frames, precision, "", types));
  fmt::print("{}\n", ours(frames, Precision::float64, ", drift=0.1", types));
  for (const bool keeps_geometry : {true, false})
    fmt::print("{}\n", plain(frames, types, keeps_geometry));
}
