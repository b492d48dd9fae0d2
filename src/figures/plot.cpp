#include "figures/plot.hpp"

#include <array>

#include "figures/axes.hpp"
#include "figures/font.hpp"

namespace retina {
namespace {

constexpr Colour faint_grey{176, 176, 176};
constexpr double marker_radius = 3;

/// Blue and orange come first, as they stay apart in all common kinds of colour blindness.
constexpr std::array<Colour, 6> curve_colours{
    {accent, {222, 110, 20}, {20, 140, 110}, {170, 70, 150}, {110, 80, 40}, ink}};

std::vector<Colour> choose_colours(const std::vector<Curve>& curves) {
  std::vector<Colour> colours;
  colours.reserve(curves.size());
  std::size_t used = 0;
  for (const Curve& curve : curves) {
    const bool faint = curve.style == CurveStyle::faint;
    colours.push_back(faint ? faint_grey : curve_colours[used++ % curve_colours.size()]);
  }
  return colours;
}

bool has_markers(CurveStyle style) {
  return style == CurveStyle::markers || style == CurveStyle::line_and_markers;
}

void draw_points(Image& image, Region clip, const std::vector<Point>& points, CurveStyle style,
                 Colour colour) {
  if (style != CurveStyle::markers) {
    draw_line(image, clip, points, style == CurveStyle::faint ? 1.1 : 1.7, colour);
  }
  if (!has_markers(style) && points.size() != 1) return;
  const Range columns{clip.x - 0.5, clip.x + clip.width + 0.5};
  const Range rows{clip.y - 0.5, clip.y + clip.height + 0.5};
  for (const Point& point : points) {
    if (columns.contains(point.x) && rows.contains(point.y)) {
      draw_disc(image, point, marker_radius, colour);
    }
  }
}

/// One row above the data, which it can thus never hide. Entries that do not fit are counted.
void draw_legend(Image& image, const Axes& axes, const std::vector<Curve>& curves,
                 const std::vector<Colour>& colours) {
  constexpr int sample = 20;
  constexpr int overhead = sample + 20;
  std::vector<std::size_t> entries;
  int wanted = 0;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    if (curves[i].label.empty()) continue;
    entries.push_back(i);
    wanted += small_font.width(curves[i].label) + overhead;
  }
  const int y = axes.area.y - 13;
  int room = axes.area.width - small_font.width(axes.y.correction);
  int right = axes.area.x + axes.area.width;
  int text_room = room;
  if (wanted > room) {
    constexpr int least_entry = overhead + 44;
    if (std::ssize(entries) * least_entry > room) {
      const std::size_t shown = std::max(room - 90, 0) / least_entry;
      const std::string more = "+" + std::to_string(entries.size() - shown) + " more";
      small_font.draw(image, right, y, more, Align::right);
      entries.resize(shown);
      right -= small_font.width(more) + 14;
      room -= 90;
    }
    text_room = room / std::max(static_cast<int>(entries.size()), 1) - overhead;
  }
  std::ranges::reverse(entries);
  for (const std::size_t i : entries) {
    const std::string label = small_font.shorten(curves[i].label, text_room);
    const int width = small_font.width(label);
    small_font.draw(image, right - width, y, label);
    const Region box{right - width - 6 - sample, y - 5, sample, 10};
    draw_points(image, box,
                {{box.x - 9.0, y + 0.0}, {box.x + sample / 2.0, y + 0.0}, {right + 9.0, y + 0.0}},
                curves[i].style, colours[i]);
    right -= width + overhead;
  }
}

Ticks choose_x_ticks(const Plot& plot, Region area) {
  if (!plot.x_names.empty()) return named_ticks(plot.x_names, area.width, true);
  Range range;
  bool markers = false;
  for (const Curve& curve : plot.curves) {
    range.include(curve.x);
    markers = markers || has_markers(curve.style);
  }
  if (plot.x_range) return horizontal_ticks(*plot.x_range, area);
  if (range.empty()) return {{0, 1}};
  // Markers need a margin. A line gets one only to reach a tick that it just misses.
  range = drawable(range);
  const double margin = range.span() / 50;
  Ticks ticks = horizontal_ticks({range.low - margin, range.high + margin}, area);
  range.include(ticks.values);
  if (!markers) ticks.range = range;
  return ticks;
}

std::string note_for(const Plot& plot, Range values) {
  if (!plot.note.empty()) return plot.note;
  if (values.empty()) return "no data";
  const bool has_line =
      std::ranges::any_of(plot.curves, [](const Curve& curve) { return curve.y.size() > 1; });
  return has_line && values.flat() ? "constant at " + format_number(values.low) : "";
}

}  // namespace

Image draw_plot(const Plot& plot, Size size) {
  Image image = blank_figure(size);
  const Region area = data_area(image);
  Range values;
  for (const Curve& curve : plot.curves) values.include(curve.y);
  Axes axes{area, choose_x_ticks(plot, area), vertical_ticks(values, area)};
  if (values.empty()) axes.y = {axes.y.range};
  axes.draw_grid(image);
  axes.draw_title(image, plot.title);
  axes.draw_x_axis(image, plot.x_label);
  axes.draw_y_axis(image, plot.y_label);

  const std::vector<Colour> colours = choose_colours(plot.curves);
  for (const bool faint : {true, false}) {
    for (std::size_t i = 0; i < plot.curves.size(); ++i) {
      const Curve& curve = plot.curves[i];
      if ((curve.style == CurveStyle::faint) != faint) continue;
      std::vector<Point> points(std::min(curve.x.size(), curve.y.size()));
      for (std::size_t n = 0; n < points.size(); ++n)
        points[n] = axes.place(curve.x[n], curve.y[n]);
      draw_points(image, area, points, curve.style, colours[i]);
    }
  }
  draw_legend(image, axes, plot.curves, colours);
  axes.draw_note(image, note_for(plot, values));
  return image;
}

}  // namespace retina
