#include "figures/axes.hpp"

#include "figures/font.hpp"

namespace retina {
namespace {

constexpr int tick_length = 5;

int widest(const Ticks& ticks) {
  int width = 0;
  for (const std::string& label : ticks.labels) width = std::max(width, small_font.width(label));
  return width;
}

/// The column or row of a tick.
int column_of(const Axes& axes, double value) {
  const auto x = static_cast<int>(axes.place(value, 0).x);
  return std::clamp(x, axes.area.x, axes.area.x + axes.area.width - 1);
}

int row_of(const Axes& axes, double value) {
  const auto y = static_cast<int>(axes.place(0, value).y);
  return std::clamp(y, axes.area.y, axes.area.y + axes.area.height - 1);
}

}  // namespace

Image blank_figure(Size size) { return {std::max(size.width, 400), std::max(size.height, 300)}; }

Region data_area(const Image& figure) {
  return {margins::left, margins::top, figure.width - margins::left - margins::right,
          figure.height - margins::top - margins::bottom};
}

Ticks horizontal_ticks(Range range, Region area) {
  // Short labels may stand closer together.
  const Ticks ticks = ticks_within(range, area.width / 72);
  return ticks_within(range, area.width / (widest(ticks) < 32 ? 60 : 72));
}

Ticks vertical_ticks(Range range, Region area) {
  Ticks ticks = ticks_around(range, std::max(area.height / 45, std::min(area.height / 24, 5)));
  // A line at the lowest or highest tick must not be cut or lie on the axis.
  const double margin = ticks.range.span() * 6 / area.height;
  ticks.range = {ticks.range.low - margin, ticks.range.high + margin};
  return ticks;
}

Ticks cell_ticks(std::size_t cells, Region area) {
  Ticks ticks = ticks_within({-0.5, static_cast<double>(cells) - 0.5}, area.height / 36, 1);
  std::swap(ticks.range.low, ticks.range.high);
  return ticks;
}

Point Axes::place(double x_value, double y_value) const {
  return {area.x + (x_value - x.range.low) / x.range.span() * area.width,
          area.y + (y.range.high - y_value) / y.range.span() * area.height};
}

void Axes::draw_grid(Image& image) const {
  for (const double value : y.values) {
    fill(image, {area.x, row_of(*this, value), area.width, 1}, grid_grey);
  }
}

void Axes::draw_title(Image& image, const std::string& title) const {
  title_font.draw(image, area.x, area.y - 36,
                  title_font.shorten(title, image.width - area.x - margins::right / 2));
}

Ticks named_ticks(const std::vector<std::string>& names, int pixels, bool is_horizontal) {
  const int count = static_cast<int>(names.size());
  const int room = is_horizontal ? std::max(pixels / count - 12, 110) : 66;
  int gap = 22;
  for (const std::string& name : names)
    gap = std::max(gap, is_horizontal ? std::min(small_font.width(name), room) + 12 : 0);
  Ticks ticks{{-0.5, count - 0.5}};
  for (int i = 0; i < count; i += (gap * count + pixels - 1) / pixels) {
    ticks.values.push_back(i);
    ticks.labels.push_back(small_font.shorten(names[i], room));
  }
  return ticks;
}

void Axes::draw_x_axis(Image& image, const std::string& label) const {
  const int bottom = area.y + area.height;
  fill(image, {area.x - 1, bottom, area.width + 1, 1}, ink);
  for (std::size_t i = 0; i < x.values.size(); ++i) {
    const int column = column_of(*this, x.values[i]);
    fill(image, {column, bottom + 1, 1, tick_length}, ink);
    if (i < x.labels.size())
      small_font.draw(image, column, bottom + 17, x.labels[i], Align::centre);
  }
  const int taken = x.correction.empty() ? 0 : small_font.width(x.correction) + 12;
  const std::string text = label_font.shorten(label, area.width - taken);
  const int width = label_font.width(text);
  label_font.draw(image, area.x + std::min((area.width - width) / 2, area.width - taken - width),
                  bottom + 40, text);
  small_font.draw(image, area.x + area.width, bottom + 40, x.correction, Align::right);
}

void Axes::draw_y_axis(Image& image, const std::string& label) const {
  fill(image, {area.x - 1, area.y, 1, area.height}, ink);
  for (std::size_t i = 0; i < y.values.size(); ++i) {
    const int row = row_of(*this, y.values[i]);
    fill(image, {area.x - 1 - tick_length, row, tick_length, 1}, ink);
    small_font.draw(image, area.x - 10, row, y.labels[i], Align::right);
  }
  small_font.draw(image, area.x, area.y - 13, y.correction);
  label_font.draw_upwards(image, area.x - 26 - std::max(widest(y), 32), area.y + area.height / 2,
                          label_font.shorten(label, area.height + 30));
}

void Axes::draw_note(Image& image, const std::string& note) const {
  constexpr int line_height = 22;
  const int room = area.width - 24;
  const int centre = area.x + area.width / 2;
  std::string_view rest = note;
  for (int row = area.y + area.height / 5; !rest.empty(); row += line_height) {
    std::string line = label_font.shorten(rest, room);
    const std::size_t space = line.rfind(' ');
    const bool last_row = row + 2 * line_height > area.y + area.height;
    if (line == rest || space == std::string::npos || last_row) {
      rest = {};
    } else {
      line.resize(space);
      rest.remove_prefix(space + 1);
    }
    const int width = label_font.width(line) + 12;
    fill(image, {centre - width / 2, row - line_height / 2, width, line_height}, paper);
    label_font.draw(image, centre, row, line, Align::centre);
  }
}

}  // namespace retina
