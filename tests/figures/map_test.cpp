#include <numbers>

#include "figures/cell_map.hpp"
#include "figures/cell_time_map.hpp"
#include "figures/colour_scale.hpp"
#include "figures/heat_map.hpp"
#include "figures/map_panel.hpp"
#include "figures/pixels.hpp"
#include "figures/spike_raster.hpp"
#include "support/catch.hpp"

using namespace retina;

namespace {

/// CIE L*, from 0 to 100.
double lightness(Colour colour) {
  const auto linear = [](int level) { return std::pow((level / 255.0 + 0.055) / 1.055, 2.4); };
  return 116 * std::cbrt(0.2126 * linear(colour.red) + 0.7152 * linear(colour.green) +
                         0.0722 * linear(colour.blue)) -
         16;
}

/// The pixels of a panel that show cells.
Region map_of(const MapPanel& panel) {
  Image mask(panel.size().width, panel.size().height);
  for (int y = 0; y < mask.height; ++y) {
    for (int x = 0; x < mask.width; ++x) {
      if (panel.cell_at(x, y)) mask.set(x, y, ink);
    }
  }
  return box_of(mask, ink, {0, 0, mask.width, mask.height});
}

}  // namespace

TEST_CASE("the uniform palette brightens evenly, and the diverging one is light at zero") {
  const Palette& uniform = uniform_palette();
  const double rise = (lightness(uniform.back()) - lightness(uniform.front())) / 254;
  for (std::size_t i = 1; i < uniform.size(); ++i) {
    CHECK(lightness(uniform[i]) >= lightness(uniform[i - 1]));
    if (i < 16) continue;
    CHECK(lightness(uniform[i]) - lightness(uniform[i - 16]) == Approx(16 * rise).epsilon(0.25));
  }
  const ColourMap diverging(diverging_palette(), {-3, 3});
  CHECK(diverging(0).red == diverging(0).blue);
  CHECK(lightness(diverging(0)) > 95);
  CHECK(diverging(-2).blue > diverging(-2).red);
  CHECK(diverging(2).red > diverging(2).blue);
  CHECK(diverging(std::nan("")) == ColourMap::not_finite);
}

TEST_CASE("a colour scale holds still under a steady oscillation") {
  const int period = GENERATE(7, 60, 1000);
  const double mean = GENERATE(0.0, -60.0);
  ColourScale scale;
  Range settled;
  int changes = 0;
  for (int frame = 0; frame < 20'000; ++frame) {
    const double swing = 3.3 * std::sin(2 * std::numbers::pi * frame / period);
    scale.update(std::vector{mean + swing, mean + swing / 2});
    if (frame > period && scale.map().range() != settled) ++changes;
    settled = scale.map().range();
  }
  CHECK(changes == 0);
  CHECK(settled.contains(mean - 3.3));
  CHECK(settled.contains(mean + 3.3));
  CHECK(settled.span() < 10);
  CHECK(&scale.map().palette() == (mean == 0 ? &diverging_palette() : &uniform_palette()));
}

TEST_CASE("a colour scale always covers its frame, and forgets the start-up transient") {
  ColourScale scale;
  for (int frame = 0; frame < 300; ++frame) {
    const double rest = std::exp(-frame / 8.0);
    const std::vector values{std::lerp(-61.0, 0.1, rest), std::lerp(-59.0, 0.1, rest)};
    scale.update(values);
    const Range range = scale.map().range();
    REQUIRE((range.contains(values[0]) && range.contains(values[1])));
    if (frame == 10) CHECK(range.low == -range.high);
  }
  CHECK(scale.map().range().span() < 10);
  CHECK(&scale.map().palette() == &uniform_palette());
}

TEST_CASE("a lone bright cell of a 7 x 3 layer is drawn, and pointed at, in its place") {
  std::vector<double> values(21);
  values[5] = 1;
  const MapPanel panel(7, 3, 10);
  const Region map = map_of(panel);
  const Region bright =
      box_of(panel.draw(values, {uniform_palette(), {0, 1}}, {}), uniform_palette().back(), map);
  CHECK(std::array{map.width, map.height} == std::array{70, 30});
  CHECK(std::array{bright.x - map.x, bright.y - map.y, bright.width, bright.height} ==
        std::array{50, 0, 10, 10});
  CHECK(panel.cell_at(bright.x, bright.y + 9) == Cell{5, 0});
  CHECK(panel.cell_at(bright.x - 1, bright.y + 10) == Cell{4, 1});

  Picture picture(7, 3, 3);
  picture.white = 1000;
  picture.at(5, 1, 0) = 1000;
  picture.at(5, 1, 2) = 200;
  const MapPanel cropped(7, 3, 12.4, 1);
  const Region inner = map_of(cropped);
  const Region pink = box_of(cropped.draw(picture, {}), {255, 0, 51}, inner);
  CHECK(std::array{inner.width, pink.x - inner.x, pink.width} == std::array{62, 50, 12});
  CHECK(cropped.cell_at(pink.x, pink.y) == Cell{5, 1});
}

TEST_CASE("shrinking a layer averages its cells") {
  Picture stripes(40, 40, 1);
  for (std::size_t i = 0; i < stripes.size(); i += 4) stripes.samples()[i] = 200;
  const MapPanel panel(40, 40, 0.25);
  const Region grey = box_of(panel.draw(stripes, {}), {50, 50, 50}, map_of(panel));
  CHECK(grey.cells() == 100);
}

TEST_CASE("a panel has one size and a clear border, whatever it shows") {
  const Region layer = GENERATE(Region{0, 0, 1, 1}, Region{0, 0, 1, 200}, Region{0, 0, 900, 50});
  const MapPanel panel(layer.width, layer.height, 0.7);
  for (const double value : {0.0, -1.234567e-100, std::nan("")}) {
    const std::vector values(layer.cells(), value);
    ColourScale scale;
    scale.update(values);
    const Image image =
        panel.draw(values, scale.map(), {std::string(200, 'W'), std::string(200, 'j'), Cell{}});
    CHECK(image.width == panel.size().width);
    CHECK(image.height == panel.size().height);
    CHECK(has_clear_border(image));
  }
}

TEST_CASE("bins give true means where the last row and column are cut short") {
  CellTimeBins bins(1025);
  for (Step tick = 0; tick < 2051; ++tick) {
    const std::span<double> column = bins.column_at(tick);
    for (double& sum : column) sum += &sum == &column.back() ? 2 * 7 : 3 * 7;
  }
  for (const int joined : {1, 5}) {
    const auto [low, high] = std::ranges::minmax(bins.means(2051, joined, joined).values);
    CHECK(low == 7);
    CHECK(high == 7);
  }
}

TEST_CASE("a heat map puts a cell's response at its index and time") {
  HeatMap heat(4, 0, 1);
  for (int step = 0; step < 5000; ++step)
    heat.add(std::vector{0.0, step < 2500 ? 0.0 : 1.0, 0.0, 0.0});
  const Image image = heat.draw(std::string(300, 'W'), std::string(300, 'W'));
  Region area = data_area(image);
  area.width -= colour_bar_room;
  const Region bright = box_of(image, uniform_palette().back(), area);
  CHECK(bright.x == Approx(area.x + area.width / 2.0).margin(2));
  CHECK(bright.x + bright.width == area.x + area.width);
  CHECK(bright.y == Approx(area.y + area.height / 4.0).margin(1));
  CHECK(bright.height == Approx(area.height / 4.0).margin(1));
  CHECK(has_clear_border(image));
  CHECK(has_clear_border(HeatMap(1, 0, 1).draw("", "")));
}

TEST_CASE("a raster puts a spike at its cell and time") {
  SpikeRaster raster(4);
  raster.add(0, 750);
  const Image image = raster.draw("", 1000);
  Region area = data_area(image);
  area.height /= 2;
  const Region spike = box_of(image, ink, area);
  CHECK(spike.width == 1);
  CHECK(spike.x == area.x + area.width * 3 / 4);
  CHECK(spike.y + spike.height < area.y + area.height / 3);
  CHECK(has_clear_border(SpikeRaster(4).draw("", 0)));
}

TEST_CASE("the population rate is in spikes per second and cell, to the end of the run") {
  const int cells = GENERATE(4, 300'000);
  constexpr int spikes = 100'000;
  constexpr double duration = 1283;
  SpikeRaster raster(cells);
  for (int i = 0; i < spikes; ++i) raster.add(i * 7 % cells, (i + 0.5) * duration / spikes);
  const Curve rate = raster.population_rate(duration);
  CHECK(rate.x.front() == 0);
  CHECK(rate.x.back() == duration);
  const auto [low, high] = std::ranges::minmax(rate.y);
  CHECK(low == Approx(1000 * spikes / duration / cells).epsilon(0.005));
  CHECK(high == Approx(1000 * spikes / duration / cells).epsilon(0.005));
  CHECK(has_clear_border(raster.draw(std::string(300, 'W'), duration, {1, 1})));
}

TEST_CASE("the gaps of a mosaic do not lower the population rate") {
  SpikeRaster raster(10, 6);
  for (int i = 0; i < 1280; ++i) raster.add(i % 4, i + 0.5);
  CHECK(raster.population_rate(1280).y.front() == Approx(250));
}

TEST_CASE("listed cells fill the pixels nearest to them, and no further than their array") {
  const auto cells =
      std::make_shared<CellList>(CellList{{{-4, -3}, {-4, 3}, {3, -3}, {3, 3}}, {}, 40, 20});
  CellMap map({4, 1, 1, cells});
  const std::vector<double> values{1, 2, 3, 4};
  const std::span<const double> pixels = map.pixels_of(values);
  CHECK(pixels[6 * 40 + 19] == 1);
  CHECK(pixels[6 * 40 + 20] == 3);
  CHECK(pixels[11 * 40 + 15] == 2);
  CHECK(std::isnan(pixels[10 * 40 + 2]));
}
