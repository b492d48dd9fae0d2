#include "figures/plot.hpp"

#include <png.h>

#include "core/text.hpp"
#include "figures/analysis_figures.hpp"
#include "figures/axes.hpp"
#include "figures/envelope.hpp"
#include "figures/font.hpp"
#include "figures/pixels.hpp"
#include "figures/png.hpp"
#include "support/catch.hpp"

using namespace retina;

namespace {

std::string long_text() {
  std::string text;
  for (int i = 0; i < 40; ++i) text += "Ångström µV gj ";
  return text;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from)) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// The value that a reader takes from a label and the axis's correction.
double read_label(const std::string& label, const std::string& correction) {
  std::string text = replaced(replaced(correction, "− ", "+ -"), "×10", "1e");
  const std::vector<std::string> raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  for (int digit = 0; digit < 10; ++digit) {
    text = replaced(text, raised[digit], std::to_string(digit));
  }
  text = replaced(replaced(text, "⁻", "-"), "−", "-");
  const auto plus = std::min(text.find("+ "), text.size());
  const double factor = plus == 0 ? 1 : parse_number(text.substr(0, plus)).value();
  const double offset = plus == text.size() ? 0 : parse_number(text.substr(plus + 2)).value();
  return parse_number(replaced(label, "−", "-")).value() * factor + offset;
}

}  // namespace

TEST_CASE("ticks are round, cover the range, and are labelled with their values") {
  CHECK(ticks_around({0.03, 0.58}, 6).labels ==
        std::vector<std::string>{"0.0", "0.1", "0.2", "0.3", "0.4", "0.5", "0.6"});
  CHECK(ticks_within({-7, 12}, 4).labels == std::vector<std::string>{"−5", "0", "5", "10"});
  CHECK(ticks_within({-0.5, 1.5}, 10, 1).values == std::vector{0.0, 1.0});

  const double centre = GENERATE(0.0, 0.1, -60.0, 999.9999, 123'456'789.0, -3e-12, 7e12);
  for (const double span : {0.0, 1e-12, 3e-9, 7e-5, 0.3, 45.0, 2e6, 1e12}) {
    const Range range{centre - span / 3, centre + span};
    const Ticks ticks = ticks_around(range, 6);
    CAPTURE(centre, span, ticks.labels, ticks.correction);
    REQUIRE(ticks.values.size() >= 3);
    REQUIRE(ticks.labels.size() == ticks.values.size());
    const double step = ticks.values[1] - ticks.values[0];
    CHECK(ticks.values.front() <= range.low + step / 100);
    CHECK(ticks.values.back() >= range.high - step / 100);
    CHECK(round_step(step * 0.99) / step == Approx(1).epsilon(0.01));
    for (std::size_t i = 0; i < ticks.values.size(); ++i) {
      CHECK(std::abs(read_label(ticks.labels[i], ticks.correction) - ticks.values[i]) < step / 100);
    }
  }
}

TEST_CASE("long text is cut between characters and fits its room") {
  CHECK(small_font.shorten("cone", 100) == "cone");
  for (int room = 20; room < 120; room += 7) {
    const std::string text = small_font.shorten(long_text(), room);
    CHECK(text.ends_with("…"));
    CHECK(decode_text(text) == text);
    CHECK(small_font.width(text) <= room);
  }
  CHECK(small_font.width("a\xFF\xC3") == small_font.width("a\uFFFD\uFFFD"));
}

TEST_CASE("no plot reaches its border") {
  const Range range = GENERATE(Range{-1234567, -1234000}, Range{-1.2e-4, -3e-5}, Range{0, 0},
                               Range{-60.0000004, -60.0000001}, Range{-1e308, 1e308});
  const std::vector ends{range.low, range.high};
  const std::string text = long_text();
  const Curve curve{ends, ends, text, CurveStyle::line_and_markers};
  for (const Size size : {Size{}, Size{1, 1}}) {
    const Image image = draw_plot({text, text, text, std::vector(9, curve), {}, text}, size);
    CHECK(has_clear_border(image));
  }
  CHECK(has_clear_border(draw_linear_nonlinear({text, 5, ends, ends, ends})));
  CHECK(has_clear_border(
      draw_harmonics({text, 2, {range.low, 1, 1}, {0, -179.9, 90}, {0, 90}, ends})));
}

TEST_CASE("a legend stays above the data, and needs a label") {
  const auto legend = [](const std::string& label) {
    const Image image = draw_plot({.curves = {{{0, 1}, {0, 1}, label, CurveStyle::markers}}});
    return box_of(image, accent, {0, 0, image.width, margins::top});
  };
  CHECK(legend("cone").width > 0);
  CHECK(legend("").width == 0);
}

TEST_CASE("a plot without data says so") {
  const Image blank = draw_plot({});
  CHECK(blank.rgb == draw_plot({.note = "no data"}).rgb);
  CHECK(blank.rgb != draw_plot({.note = "the response is constant"}).rgb);
  CHECK(draw_harmonics({.note = "one"}).rgb != draw_harmonics({.note = "two"}).rgb);
  CHECK(draw_linear_nonlinear({.note = "one"}).rgb != draw_linear_nonlinear({.note = "two"}).rgb);
}

TEST_CASE("a plot of a constant says so") {
  const Curve level{{0, 1, 2}, {7.5, 7.5, 7.5}};
  const Image image = draw_plot({.curves = {level}});
  CHECK(image.rgb == draw_plot({.curves = {level}, .note = "constant at 7.5"}).rgb);
  CHECK(image.rgb != draw_plot({.curves = {level}, .note = " "}).rgb);
}

TEST_CASE("a line keeps to a fixed x range and breaks at missing values") {
  const Curve curve{{0, 10, 20, 30, 50}, {0, 1, std::nan(""), 1, 0}};
  const Image image = solid(draw_plot({.curves = {curve}, .x_range = Range{0, 100}}));
  const Region area = data_area(image);
  CHECK(box_of(image, accent, area).width == Approx(area.width / 2.0).margin(2));
  const Region gap{area.x + area.width / 10 + 2, area.y, area.width / 5 - 4, area.height};
  CHECK(box_of(image, accent, gap).width == 0);
}

TEST_CASE("a short envelope is the trace itself") {
  std::vector<double> trace(4096);
  for (int i = 0; i < 4096; ++i) trace[i] = std::sin(i);
  Envelope envelope;
  envelope.add(trace);
  const Curve curve = envelope.curve(10, 0.5);
  CHECK(curve.y == trace);
  CHECK(curve.x.front() == 10);
  CHECK(curve.x.back() == 10 + 4095 * 0.5);
}

TEST_CASE("one sample in a million keeps its height and place") {
  std::vector<double> trace(1'000'000);
  trace[250'001] = 8;
  trace[250'002] = -2;
  Envelope envelope;
  envelope.add(trace);
  const Curve curve = envelope.curve(0, 1);
  CHECK(curve.y.size() <= 8192);
  CHECK(curve.x.back() == 999'999);
  const auto [lowest, highest] = std::ranges::minmax_element(curve.y);
  CHECK(*lowest == -2);
  CHECK(*highest == 8);
  CHECK(highest < lowest);

  const Image image = solid(draw_plot({.curves = {curve}}));
  const Region area = data_area(image);
  const Axes axes{area, {{0, 1e6}}, vertical_ticks({-2, 8}, area)};
  const Region peak = box_of(image, accent, {area.x, area.y, area.width, area.height / 2});
  CHECK(peak.x == Approx(axes.place(250'001, 8).x).margin(1.5));
  CHECK(peak.y == Approx(axes.place(250'001, 8).y).margin(1.5));
}

TEST_CASE("tiles keep their order and pixels") {
  std::vector<Image> images{{3, 2}, {2, 4}, {5, 1}};
  images[1].set(1, 3, ink);
  images[2].set(4, 0, accent);
  const Image sheet = tile(images, 2);
  REQUIRE(sheet.width == 7);
  REQUIRE(sheet.height == 5);
  CHECK(sheet.at(6, 3) == ink);
  CHECK(sheet.at(4, 4) == accent);
  CHECK(tile(images, 9).width == 10);
}

TEST_CASE("a PNG decodes to the same pixels, with few colours or many") {
  const int colours = GENERATE(0, 1, 16, 255, 256, 900);
  Image image(41, 23);
  for (int i = 0; i < colours; ++i) {
    image.set(i % 41, i / 41, {static_cast<std::uint8_t>(i), static_cast<std::uint8_t>(i / 7), 3});
  }
  const std::string bytes = encode_png(image);
  png_image png{.version = PNG_IMAGE_VERSION};
  REQUIRE(png_image_begin_read_from_memory(&png, bytes.data(), bytes.size()) != 0);
  png.format = PNG_FORMAT_RGB;
  std::vector<std::uint8_t> decoded(std::size_t{3} * png.width * png.height);
  REQUIRE(png_image_finish_read(&png, nullptr, decoded.data(), 0, nullptr) != 0);
  CHECK(decoded == image.rgb);
}
