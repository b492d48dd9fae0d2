// The model's published figures, for 3840 x 2160 pixels at 74 degrees.
#include <fmt/core.h>

#include <map>

#include "eye/field_sums.hpp"
#include "modules/layer_grids.hpp"
#include "support/catch.hpp"
#include "support/simulate.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

constexpr std::array ids{"cones", "parvo", "magno"};

LayerGrids eye_with(const std::string& options) {
  Diagnostics diagnostics;
  return {
      model_of(
          "retina.Input('camera', size=[3840, 2160])\nretina.Create('ConeMosaic', 'cones', fov=74" +
          options +
          ")\nretina.Create('MidgetCells', 'parvo')\nretina.Create('ParasolCells', 'magno')\n"
          "retina.Connect('cones', 'parvo')\nretina.Connect('cones', 'magno')\n"),
      {3840, 2160},
      0,
      diagnostics};
}

const Mosaic& usual(const std::string& id) {
  static const LayerGrids grids = eye_with("");
  return *Mosaic::of(grids.of(id));
}

void check_size(const Mosaic& mosaic, int width, int height, double valid) {
  CHECK(mosaic.width() == width);
  CHECK(mosaic.height() == height);
  CHECK(width * height - std::ranges::count(mosaic.types, 0) == Approx(valid).epsilon(0.002));
}

/// To 0.1%, or the last printed digit.
Approx printed(double value, double digit) { return Approx(value).epsilon(0.001).margin(digit); }

}  // namespace

TEST_CASE("a square degree at 30 degrees, and each meridian's midget cells") {
  CHECK(retinal_area(30) == Approx(0.068489).margin(1e-6));
  for (const auto& [name, want] : std::map<std::string, Site>{{"temporal", {440.49, 85.287}},
                                                              {"superior", {292.01, 36.646}},
                                                              {"nasal", {395.59, 29.339}},
                                                              {"inferior", {235.30, 23.262}}}) {
    const Meridian& meridian = *std::ranges::find(meridians, name, &Meridian::name);
    CHECK(meridian.midget_density(10) == Approx(want.x).margin(0.01));
    CHECK(meridian.midget_density(30) == Approx(want.y).margin(0.001));
    const double spacing = std::sqrt(2 / (std::sqrt(3) * meridian.midget_density(0) / 2));
    CHECK(60 * spacing == Approx(0.5299).margin(1e-4));
    CHECK(1 / (std::sqrt(3) * spacing) == Approx(65.37).margin(0.01));
    CHECK(meridian.midget_density(0) / meridian.ganglion_density(0) == Approx(0.8928).margin(1e-4));
  }
  const auto share = [](double e) {
    return meridians[0].parasol_density(e, 0.04, 0.2) / (2 * 14804.6 * meridians[0].falloff(e));
  };
  CHECK(share(2.16) == Approx(0.05).margin(1e-4));
  CHECK(share(50) == Approx(0.15).margin(1e-3));
}

TEST_CASE("densities and radial indices by eccentricity") {
  const Camera& camera = usual("cones").eye().camera;
  CHECK(camera.focal == Approx(2547.926).margin(1e-3));
  CHECK(camera.eccentricity(1080) == Approx(22.971).margin(1e-3));
  CHECK(camera.corner_eccentricity() == Approx(40.846).margin(1e-3));
  const std::vector<std::array<double, 9>> rows{
      {0, 0, 1978, 14707.3, 29609.2, 1184.37, 0, 0, 0},
      {1, 44.5, 1978, 4801.8, 8295.7, 380.35, 89.3, 122.8, 25.3},
      {2.5, 111.2, 1983, 2209.6, 3029.0, 165.45, 173.5, 227.4, 48.7},
      {5, 222.9, 2000, 1164.1, 1186.7, 82.17, 272.2, 334.9, 75.3},
      {10, 449.3, 2070, 639.0, 395.6, 38.96, 416.6, 464.6, 112.5},
      {20, 927.4, 2383, 380.9, 90.5, 14.20, 635.3, 602.4, 161.0},
      {30, 1471.0, 3045, 289.3, 29.3, 6.32, 816.8, 674.3, 191.7},
      {37, 1920.0, 3882, 249.8, 15.6, 4.00, 931.4, 706.7, 207.4}};
  for (const auto& row : rows) {
    const double e = row[0];
    CAPTURE(e);
    CHECK(usual("cones").pixel_of({e, 0}).x - 1920 == printed(row[1], 0.05));
    CHECK(camera.pixel_density(e) == printed(row[2], 0.5));
    CHECK(cone_density(e) == printed(row[3], 0.05));
    CHECK(meridians[0].midget_density(e) == printed(row[4], 0.05));
    CHECK(meridians[0].parasol_density(e, 0.04, 0.2) == printed(row[5], 0.005));
    for (int layer = 0; layer < 3; ++layer)
      CHECK(usual(ids.at(layer)).index().at(e) == printed(row.at(6 + layer), 0.05));
  }
}

TEST_CASE("the matrices have their sizes and counts in both layouts") {
  check_size(usual("cones"), 1862, 1382, 2'227'076);
  check_size(usual("parvo"), 1412, 1256, 1'439'680);
  check_size(usual("magno"), 414, 342, 118'064);
  const LayerGrids equal = eye_with(", layout='equal-area'");
  check_size(*Mosaic::of(equal.of("cones")), 1450, 1086, 1'358'544);
  check_size(*Mosaic::of(equal.of("parvo")), 908, 852, 620'164);
  check_size(*Mosaic::of(equal.of("magno")), 290, 252, 60'404);
  for (const auto& [type, share] : {std::pair{l_cone, 0.633}, {m_cone, 0.317}, {s_cone, 0.05}})
    CHECK(std::ranges::count(usual("cones").types, type) / 2'227'076.0 ==
          Approx(share).margin(0.0015));
}

TEST_CASE("single cells are where they belong") {
  const Mosaic& cones = usual("cones");
  for (const auto& [x, y, pixel_x, pixel_y] :
       {std::array{931, 691, 1920, 1080}, {1400, 700, 2469, 1091}, {300, 1000, 923, 1569}}) {
    CHECK(std::floor(cones.pixel_of(cones.site(x, y)).x) == pixel_x);
    CHECK(std::floor(cones.pixel_of(cones.site(x, y)).y) == pixel_y);
  }
  CHECK(cones.type_at(0, 0) == 0);
  for (const auto& [id, x, y, type, e, home_x, home_y] :
       {std::tuple{"parvo", 101, 450, on_cell, 23.20, 263, 494},
        {"magno", 300, 150, off_cell, 7.51, 1272, 616}}) {
    const ConeOffset home = FieldFinder(usual(id)).home_of(x, y);
    CHECK(usual(id).type_at(x, y) == type);
    CHECK(usual(id).eccentricity(x, y) == Approx(e).margin(0.005));
    CHECK(home.x == home_x);
    CHECK(home.y == home_y);
  }
}

TEST_CASE("fields of four sizes answer a uniform field, a point and an edge") {
  Diagnostics diagnostics;
  const LayerGrids grids(
      model_of(
          "retina.Input('camera', size=[8, 8])\nretina.Create('ConeMosaic', 'cones', fov=0.4)\n"
          "retina.Create('ParasolCells', 'cells')\nretina.Connect('cones', 'cells')\n"),
      {8, 8}, 0, diagnostics);
  const Layout cones{grids.of("cones")};
  const Layout cells{grids.of("cells")};
  const int y = cells.grid.height / 2;
  const auto response = [&](double n, int x, const std::function<double(int, int)>& light) {
    const ConeOffset home = FieldFinder(*Mosaic::of(cells.grid)).home_of(x, y);
    const Operator sums = make_field_sums(cones, cells, {[n](double, Polarity) {
                                            return FieldRule::Sizes{n / 9, n};
                                          }},
                                          true);
    const AlignedBytes input(cones.bytes());
    const AlignedBytes output(cells.bytes());
    const AlignedBytes scratch(sums.layer->scratch_bytes());
    const auto stride = static_cast<int>(cones.stride());
    for (int i = 0; i < stride * cones.grid.height; ++i)
      input.as<double>()[i] = light(i % stride - home.x, i / stride - home.y);
    for (std::size_t strip = 0; strip < sums.layer->strips(); ++strip)
      sums.layer->spread({strip, 0, input.data(), output.data(), scratch.data()});
    return output.as<double>()[y * cells.stride() + x];
  };
  const int on = cells.grid.width / 2 | 1;
  const auto row = [&](const std::function<double(int, int)>& light) {
    std::string text;
    for (const double n : {0.99, 3.23, 19.72, 131.2})
      text += fmt::format("{}/{} ", response(n, on, light), response(n, on - 1, light));
    return text;
  };
  CHECK(row([](int, int) { return 200; }) == "228/28 128/128 128/128 128/128 ");
  CHECK(row([](int dx, int dy) { return dx == 0 && dy == 0 ? 255 : 0; }) ==
        "255/0 255/0 191/64 137/118 ");
  CHECK(row([](int dx, int) { return dx >= 0 ? 200 : 50; }) == "228/28 165/90 158/97 135/120 ");
}

TEST_CASE("a cone table in millimetres is converted to degrees") {
  const retina::testing::Workspace work;
  work.write("cones.csv", "ecc_mm,cones\n0,9000\n1,5000\n10,4000\n");
  const auto table = retina::read_cone_table(retina::CsvTable::read(work / "cones.csv"), "cones");
  CHECK(table.x.at(1) == Approx(3.60887).margin(5e-6));
  CHECK(table.x.at(2) == Approx(37.2220).margin(5e-5));
}
