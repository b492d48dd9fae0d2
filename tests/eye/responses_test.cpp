#include <fmt/core.h>

#include <numbers>

#include "eye/mosaic.hpp"
#include "modules/layer_grids.hpp"
#include "support/catch.hpp"
#include "support/plain_fovea.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

constexpr int width = 240;
constexpr int height = 20;
constexpr double degree = std::numbers::pi / 180;

/// An eye on a strip of a picture, which reaches far out with few cells.
struct Scene {
  Workspace work;
  Picture frame{width, height, 3};

  explicit Scene(const std::function<int(int x, int y, int colour)>& paint) {
    std::string file = fmt::format("P6 {} {} 255\n", width, height);
    for (int i = 0; i < width * height * 3; ++i) {
      const int value = paint(i / 3 % width, i / 3 / width, i % 3);
      frame.at(i / 3 % width, i / 3 / width, i % 3) = value;
      file += static_cast<char>(value);
    }
    work.write("frame.ppm", file);
  }

  [[nodiscard]] std::string script(const std::string& cones, const std::string& more = "") const {
    return fmt::format(
        "retina.SimTime(1)\nretina.Input('sequence', '{}')\nretina.Create('ConeMosaic', 'cones', "
        "{})\n{}",
        (work / "frame.ppm").string(), cones, more);
  }

  static std::shared_ptr<const Mosaic> cones_of(const std::string& script) {
    Diagnostics diagnostics;
    return Mosaic::of(LayerGrids(model_of(script), {width, height}, 0, diagnostics).of("cones"));
  }

  [[nodiscard]] std::string error_of(const std::string& script) const {
    work.write("s.py", script + "retina.Show('cones')\n");
    const Outcome outcome = work.run("retina check s.py");
    CHECK(outcome.status == 2);
    return outcome.err;
  }
};

int speckle(int x, int y, int colour) {
  return (x * 7919 + y * y * 104729 + x * y * 31 + colour * 97) % 256;
}
int ramp(int x, int /*y*/, int /*colour*/) { return x; }

void check_against_plain(const std::string& type, PlainFovea::Layer layer,
                         const std::string& parameters, const PlainFovea::Options& options,
                         bool equal_area = false) {
  CAPTURE(type, parameters);
  const Scene scene(speckle);
  const std::string script = scene.script(
      equal_area ? "fov=50, layout='equal-area'" : "fov=50",
      fmt::format("retina.Create('{}', 'cells', {})\nretina.Connect('cones', 'cells', delay=0)\n",
                  type, parameters));
  const std::vector<std::uint8_t> types = Scene::cones_of(script)->types;
  const PlainFovea plain(width, height, 50, equal_area);
  Numbers cones;
  Numbers cells;
  PlainFovea::sample(scene.frame, plain.places(PlainFovea::cones), types, cones);
  plain.respond(layer, plain.places(layer), cones, types, options, cells);
  const std::vector<Numbers> got = simulate(model_of(script), {"cones", "cells"});
  CHECK(largest_difference(got[0], cones) == 0);
  CHECK(largest_difference(got[1], cells) < 1e-11);
  CHECK(largest_difference(simulate(script, "cells", {.engine = {Precision::float32, 1}}), cells) <
        1e-4);
}

}  // namespace

TEST_CASE("every cell agrees with a plain loop, under every option") {
  check_against_plain("MidgetCells", PlainFovea::parvo, "", {});
  check_against_plain("ParasolCells", PlainFovea::magno, "", {});
  check_against_plain("BlueYellowCells", PlainFovea::blue_yellow, "", {});
  check_against_plain("ParasolCells", PlainFovea::magno,
                      "response='linear', centre_radius=0.5, OFF_per_ON=1.7",
                      {.centre_share = 0.25, .off_per_on = 1.7, .as_byte = false}, true);
  check_against_plain("MidgetCells", PlainFovea::parvo,
                      "S_in_centre=False, n_counts='centre', ON_radius=1.2",
                      {.n_is_centre = true, .s_in_centre = false, .on_radius = 1.2});
}

TEST_CASE("ganglion cells skip the gaps of the matrix, whatever an earlier module put there") {
  const Scene scene([](int, int, int) { return 100; });
  const Numbers cells =
      simulate(scene.script("fov=50",
                            "retina.Create('Rectifier', 'lifted', "
                            "offset=7)\nretina.Connect('cones', 'lifted', delay=0)\n"
                            "retina.Create('ParasolCells', 'cells', "
                            "response='linear')\nretina.Connect('lifted', 'cells', delay=0)\n"),
               "cells");
  CHECK(std::max(highest(cells), -lowest(cells)) < 1e-12);
}

TEST_CASE("gaps count no spikes, whatever drives them") {
  const Scene scene(ramp);
  const std::string type = GENERATE("IntegrateAndFire", "PoissonSpikes");
  const std::string script = scene.script("fov=50", fmt::format(R"(
    retina.Create('Rectifier', 'drive', offset=40000); retina.Connect('cones', 'drive', delay=0)
    retina.Create('{}', 'cells'); retina.Connect('drive', 'cells', delay=0)
  )",
                                                                type));
  const std::vector<std::uint8_t> types = Scene::cones_of(script)->types;
  CHECK(std::ranges::count(types, 0) > 0);
  const bool only_cells_fire =
      std::ranges::equal(simulate(script, "cells"), types,
                         [](double spikes, int cone) { return (spikes > 0) == (cone != 0); });
  CHECK(only_cells_fire);
}

TEST_CASE("cones see each step of a synthetic stimulus, and can start in its steady state") {
  const std::string input =
      GENERATE("'grating', period=7, freq=40, Lum=100, Contr=0.8, orientation=0.6, green_phase=0.5",
               "'checkerboard', frame_period=2, mean=50", "'whiteNoise', mean=0.5, contrast1=0.2");
  const std::string colours = GENERATE("COREM", "sRGB");
  const std::string script = fmt::format(
      "retina.SimTime(9); retina.InitialValue('steady'); retina.ColorModel('{}')\n"
      "retina.Input({}, width={}, height={})\nretina.Create('ConeMosaic', 'cones', fov=2)\n"
      "retina.Create('LinearFilter', 'slow', type='Exp', tau=50); retina.Connect('cones', "
      "'slow')\n",
      colours, input, width, height);
  CAPTURE(script);
  const std::vector<Numbers> layers =
      simulate(model_of(script), {"red_channel", "green_channel", "blue_channel", "cones", "slow"});
  const std::vector<std::uint8_t> types = Scene::cones_of(script)->types;
  const std::vector<PlainFovea::Place> places =
      PlainFovea(width, height, 2).places(PlainFovea::cones);
  Numbers want;
  for (int step = 0; step < 9; ++step) {
    Picture frame(width, height, 3);
    for (int colour = 0; colour < 3; ++colour)
      std::copy_n(&layers[colour][step * frame.pixels()], frame.pixels(), &frame.at(0, 0, colour));
    Numbers cones;
    PlainFovea::sample(frame, places, types, cones);
    want.insert(want.end(), cones.begin(), cones.end());
  }
  CHECK(largest_difference(layers[3], want) < 1e-12);
  CHECK(largest_difference(slice(layers[4], 0, types.size()), slice(want, 0, types.size())) <
        1e-12);
}

TEST_CASE("gaps are 0 in a matrix and left out of measures, whatever a module put there") {
  const Scene scene([](int, int, int) { return 100; });
  scene.work.write("s.py", scene.script("fov=50", R"(
    retina.Create('StaticNonLinearity', 'lowered', offset=-30); retina.Connect('cones', 'lowered', delay=0)
    retina.Multimeter('matrix', 'bytes', 'lowered', type='uint8'); retina.Multimeter('matrix', 'all', 'lowered')
    retina.Multimeter('spatial', 'top', 'lowered', timeStep=0, rowcol=True, value=0)
  )"));
  scene.work.succeed(
      "retina s.py --no-plots && retina sweep s.py --vary lowered.offset=-30,-30.5 -o sweep");
  CHECK(lowest(scene.work.numbers("results/top.csv")) == -30);
  CHECK(lowest(scene.work.numbers("results/all.npy")) == 0);
  CHECK(highest(scene.work.numbers("results/all.npy")) == 70);
  const CsvTable summary = CsvTable::read(scene.work / "sweep/summary.csv");
  for (const char* measure : {"top.mean", "top.min", "all.mean", "bytes.min"})
    CHECK(summary.number(0, summary.column(measure)) == 70);
}

TEST_CASE("a turned eye looks along great circles, whether its gaze is set or comes from a file") {
  const Scene scene(ramp);
  const double focal = width / (2 * std::tan(25 * degree));
  const std::string set = scene.script("fov=50, gaze=[12, 0]");
  const auto cones = Scene::cones_of(set);
  const Numbers seen = simulate(set, "cones");
  const int y = cones->height() / 2;
  for (int x = 0; x < cones->width(); x += 7) {
    const double pixel = width / 2.0 + focal * std::tan((12 + cones->site(x, y).x) * degree);
    if (std::abs(pixel - width) > 0.1) REQUIRE((cones->type_at(x, y) != 0) == (pixel < width));
    if (pixel < width - 0.1)
      REQUIRE(seen[y * cones->width() + x] == Approx(pixel - 0.5).margin(0.51));
  }

  scene.work.write("gaze.csv", "time_ms;x;y\n2;20,5;10\n3;;\n12;220,5;10\n");
  scene.work.write(
      "s.py",
      scene.script(
          "fov=50, gaze_file='gaze.csv', gaze_unit='pixels'",
          fmt::format("retina.Multimeter('temporal', 'fovea', 'cones', x={}, "
                      "y={})\nretina.Output('gaze', 'gaze')\nretina.Connect('cones', 'gaze')\n",
                      cones->width() / 2, y)));
  scene.work.succeed("retina s.py --no-plots --set SimTime=24");
  Numbers want(24);
  for (int step = 0; step < 24; ++step) want[step] = std::clamp(20 * (step - 1), 20, 220);
  CHECK(scene.work.numbers("results/fovea.csv") == want);
  CHECK(scene.work.numbers("results/gaze.csv", 1)[7] == Approx(120.5));
}

TEST_CASE("a gaze file that misses the run or the frame is remarked on") {
  const Scene scene(ramp);
  scene.work.write("s.py", scene.script("fov=50, gaze_file='gaze.csv'", "retina.Show('cones')"));
  const auto remarks = [&](const std::string& rows) {
    scene.work.write("gaze.csv", rows);
    return scene.work.run("retina check s.py --set SimTime=1000").err;
  };
  CHECK(remarks("0,0,0\n900,5,0\n").empty());
  CHECK_CONTAINS(remarks("0,0,0\n0.9,5,0\n"), "only from 0 to 0.9 ms");
  CHECK_CONTAINS(remarks("86000,0,0\n86900,5,0\n"), "only from 86000 to 86900 ms");
  CHECK_CONTAINS(remarks("0,0,0\n900,5,30\n"), "in 1 of 2 rows the gaze is off the frame");
}

TEST_CASE("frames that belie their white are remarked on, and another can be given") {
  const Scene scene(ramp);
  scene.work.write("dim.pgm", "P2 2 2 65535 51 51 51 51\n");
  scene.work.write(
      "s.py", scene.script("fov=1", "retina.Multimeter('temporal', 'cone', 'cones', x=60, y=60)"));
  const std::string command = "retina s.py --no-plots --input dim.pgm --set SimTime=1";
  CHECK_CONTAINS(scene.work.run(command).err, "value is 51, and white counts as 65535");
  CHECK(scene.work.run(command + " --set Input.white=102").err.find("warning") ==
        std::string::npos);
  CHECK(scene.work.numbers("results/cone.csv") == Numbers{127.5});
}

TEST_CASE("a mosaic follows the same eye movements as an Eye") {
  const Scene scene(ramp);
  scene.work.write(
      "s.py",
      scene.script("fov=1, drift=0.005, drift_tau=20",
                   "retina.PixelsPerDegree(240)\nretina.Create('Eye', 'eye', drift=0.005, "
                   "drift_tau=20)\nretina.Connect('rods', 'eye')\n"
                   "retina.Output('gaze', 'a', 'results/a.csv')\nretina.Connect('cones', "
                   "'a')\nretina.Output('gaze', 'b', 'results/b.csv')\nretina.Connect('eye', 'b')\n"
                   "retina.Multimeter('temporal', 'fovea', 'cones', x=50, y=4)\n"));
  scene.work.succeed("retina s.py --no-plots --set SimTime=500");
  const Numbers x = scene.work.numbers("results/a.csv", 1);
  CHECK(deviation(x) == Approx(1.2).epsilon(0.3));
  CHECK(correlation(x, scene.work.numbers("results/b.csv", 1)) > 0.9999);
  CHECK(correlation(x, scene.work.numbers("results/fovea.csv")) > 0.95);
}

TEST_CASE("footprints remove aliasing, and a mosaic can be thinned to the camera's pixels") {
  const Scene scene([](int x, int y, int) { return (x + y) % 2 * 200; });
  const auto middle_row = [&](const std::string& options) {
    const auto cones = Scene::cones_of(scene.script(options));
    const std::size_t first = std::size_t{1} * cones->height() / 2 * cones->width();
    return slice(simulate(scene.script(options), "cones"), first, first + cones->width());
  };
  CHECK(deviation(middle_row("fov=0.4")) > 90);
  CHECK(deviation(middle_row("fov=0.4, sampling='footprint'")) < 4);
  CHECK(mean(middle_row("fov=0.4, sampling='footprint'")) == Approx(100).margin(1));
  CHECK(middle_row("fov=10").size() > 500);
  CHECK(middle_row("fov=10, limit_to_pixels=True").size() == 238);
}

TEST_CASE(
    "a table of densities is interpolated over its gaps, by meridian, and not beyond its end") {
  const Scene scene(ramp);
  scene.work.write("d.csv",
                   "ecc_deg,nasal_retina_per_mm2,temporal_retina_per_mm2\n0,9000,4000\n5,,4000\n10,"
                   "1000,4000\n30,1000,\n");
  const std::string file = fmt::format("density_file='{}'", (scene.work / "d.csv").string());
  CHECK(Scene::cones_of(scene.script(file + ", fov=10"))->eye().cones(2.5) ==
        Approx(4000 * retinal_area(2.5)));
  CHECK(Scene::cones_of(scene.script(file + ", fov=50, meridian='temporal'"))->eye().cones(5) ==
        Approx(5000 * retinal_area(5)));
  CHECK_CONTAINS(scene.error_of(scene.script(file + ", fov=50")), "ends at 10 degrees");
}

TEST_CASE("what cannot work on a mosaic is refused") {
  const Scene scene(ramp);
  CHECK_CONTAINS(scene.error_of(scene.script(
                     "fov=5",
                     "retina.Create('GaussFilter', 'g', sigma=1, "
                     "spaceVariantSigma=False)\nretina.Connect('cones', 'g')\nretina.Show('g')\n")),
                 "evenly spaced");
  CHECK_CONTAINS(scene.error_of(scene.script(
                     "fov=5", "retina.Create('MidgetCells', 'm')\nretina.Connect('rods', 'm')\n")),
                 "must read a ConeMosaic");
  CHECK_CONTAINS(scene.error_of(scene.script("fov=5, gaze=[100, 10]")), "off the frame");
  CHECK_CONTAINS(scene.error_of(scene.script("fov=0.001")), "field of view");
  CHECK_CONTAINS(scene.error_of(scene.script(
                     "fov=50", "retina.Multimeter('temporal', 't', 'cones', x=0, y=0)\n")),
                 "no cell at");
}

TEST_CASE("human_fovea.py writes arrays, masks, positions and pictures for each frame of a video") {
  const Workspace work;
  work.succeed("ffmpeg -v error -f lavfi -i testsrc=size=96x64:rate=30 -frames:v 3 clip.mkv");
  work.succeed("retina human_fovea.py --input clip.mkv --set fov=4");
  const PlainFovea plain(96, 64, 4);
  for (const auto& [id, layer] : {std::pair{"cones", PlainFovea::cones},
                                  {"parvo", PlainFovea::parvo},
                                  {"magno", PlainFovea::magno}}) {
    const std::string stem = std::string("results/") + id;
    const std::vector<PlainFovea::Place> places = plain.places(layer);
    const std::string values = work.read(stem + ".npy");
    const std::string valid = work.read(stem + "_valid.npy").substr(128);
    const Numbers position = work.numbers(stem + "_position.npy");
    const Image picture = work.image("-i " + stem + ".png");
    CHECK_CONTAINS(values.substr(10, 118),
                   fmt::format("(3, {}, {})", plain.height(layer), plain.width(layer)));
    for (std::size_t i = 0; i < places.size(); i += 13) {
      REQUIRE((valid[i] != 0) == (places[i].x >= 0));
      REQUIRE(picture.rgb[3 * i] == static_cast<std::uint8_t>(values[128 + 2 * places.size() + i]));
      if (valid[i] != 0)
        REQUIRE(std::hypot(position[2 * i], position[2 * i + 1]) == Approx(places[i].degrees));
    }
  }
}

TEST_CASE(
    "in fovea_pathways.py, parvo is sustained, magno is transient, and only real cells fire") {
  const Workspace work;
  work.succeed("retina fovea_pathways.py --no-plots");
  const auto lasting_share = [&](const std::string& title) {
    const Numbers rate = work.numbers("results/" + title + " ON.csv");
    CHECK(highest(rate) > 5 * rate[0]);
    return (rate[390] - rate[0]) / (highest(rate) - rate[0]);
  };
  CHECK(lasting_share("parvo") > 0.7);
  CHECK(lasting_share("magno") < 0.01);
  const Numbers cells = work.numbers("results/cells.csv", 0);
  CHECK(static_cast<double>(cells.size()) < cells.back());
  const std::vector<testing::Spike> spikes = work.spikes("results/spikes.spk");
  CHECK(spikes.size() > cells.size());
  CHECK(std::ranges::all_of(
      spikes, [&](auto spike) { return std::ranges::binary_search(cells, spike.cell); }));
}
