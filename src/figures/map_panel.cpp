#include "figures/map_panel.hpp"

#include <fmt/core.h>

#include <array>
#include <stdexcept>

#include "figures/font.hpp"
#include "figures/paint.hpp"
#include "figures/ticks.hpp"

namespace retina {
namespace {

constexpr int side = 14;
constexpr int header = 34;
constexpr int footer = 66;
constexpr int least_width = 256;  ///< Between the sides.
constexpr double longest_map = 8192;
constexpr Colour frame_grey{120, 120, 120};

constexpr Palette stored_greys = [] {
  Palette greys;
  for (std::size_t i = 0; i < greys.size(); ++i) {
    const auto level = static_cast<std::uint8_t>(i * 255 / (greys.size() - 1));
    greys[i] = {level, level, level};
  }
  return greys;
}();

Stretch across(Region cells, Region pixels) {
  return {cells.width, static_cast<double>(cells.width) / pixels.width};
}

Stretch down(Region cells, Region pixels) {
  return {cells.height, static_cast<double>(cells.height) / pixels.height};
}

/// The bar's ends, and its middle if there is room, are labelled in full.
void draw_colour_bar(Image& image, const ColourMap& colours) {
  const int width = std::min(image.width - 2 * side, 512);
  const Region bar{(image.width - width) / 2, image.height - footer + 10, width, 10};
  const Palette& palette = colours.palette();
  for (int x = 0; x < width; ++x) {
    fill(image, {bar.x + x, bar.y, 1, bar.height}, palette[x * palette.size() / width]);
  }
  outline(image, bar, frame_grey);

  const Range range = colours.range();
  const int digits =
      std::max(static_cast<int>(std::log10(range.magnitude() / range.span())) + 4, 6);
  const int row = bar.y + bar.height + 13;
  const auto mark = [&](int x, const std::string& label, Align align) {
    fill(image, {x, bar.y + bar.height + 1, 1, 3}, frame_grey);
    small_font.draw(image, x, row, label, align);
  };
  const std::string low = small_font.shorten(format_number(range.low, digits), width / 2 - 4);
  const std::string high = small_font.shorten(format_number(range.high, digits), width / 2 - 4);
  const std::string middle = format_number(range.low / 2 + range.high / 2, digits);
  mark(bar.x - 1, low, Align::left);
  mark(bar.x + width, high, Align::right);
  const int taken = 2 * std::max(small_font.width(low), small_font.width(high)) + 24;
  if (small_font.width(middle) + taken <= width) mark(bar.x + width / 2, middle, Align::centre);
}

}  // namespace

MapPanel::MapPanel(int width, int height, double zoom, int margin) : layer_{0, 0, width, height} {
  const bool valid = width > 0 && height > 0 && zoom > 0;
  if (!valid) throw std::invalid_argument("a map panel needs a positive size and zoom");
  const int left = std::clamp(margin, 0, (width - 1) / 2);
  const int top = std::clamp(margin, 0, (height - 1) / 2);
  shown_ = {left, top, width - 2 * left, height - 2 * top};
  zoom = std::min(zoom, longest_map / std::max(shown_.width, shown_.height));
  const auto pixels = [zoom](int cells) {
    // A single row or column would vanish between its borders.
    return std::max(static_cast<int>(std::lround(cells * zoom)), cells == 1 ? 12 : 1);
  };
  map_ = {0, header, pixels(shown_.width), pixels(shown_.height)};
  map_.x = (size().width - map_.width) / 2;
}

Size MapPanel::size() const {
  // Video encoders want even sizes.
  const auto even = [](int n) { return n + n % 2; };
  return {even(std::max(map_.width, least_width) + 2 * side), even(header + map_.height + footer)};
}

std::optional<Cell> MapPanel::cell_at(int x, int y) const {
  x -= map_.x;
  y -= map_.y;
  if (x < 0 || y < 0 || x >= map_.width || y >= map_.height) return std::nullopt;
  return Cell{shown_.x + across(shown_, map_).cell_at(x), shown_.y + down(shown_, map_).cell_at(y)};
}

StretchedPlane MapPanel::shown_part(std::span<const double> values) const {
  const auto stride = static_cast<std::size_t>(layer_.width);
  return {values.subspan(shown_.y * stride + shown_.x), stride, across(shown_, map_),
          down(shown_, map_)};
}

Image MapPanel::draw_frame(std::span<const std::span<const double>> planes,
                           const PanelText& text) const {
  if (planes.front().size() != layer_.cells()) {
    throw std::invalid_argument("a map panel was given a layer of another size");
  }
  Image image(size().width, size().height);
  const int room = image.width - 2 * side;
  const std::string caption = small_font.shorten(text.caption, room / 2);
  small_font.draw(image, side + room, header / 2 + 1, caption, Align::right);
  label_font.draw(image, side, header / 2,
                  label_font.shorten(text.name, room - small_font.width(caption) - 12));
  outline(image, map_, frame_grey);

  const auto [x, y] = text.pointer.value_or(Cell{-1, -1});
  if (x < 0 || y < 0 || x >= layer_.width || y >= layer_.height) return image;
  std::string line = fmt::format("x {}, y {}:", x, y);
  for (const std::span<const double> plane : planes) {
    const double value = plane[static_cast<std::size_t>(y) * layer_.width + x];
    line += "  " + format_number(value, planes.size() == 1 ? 7 : 5);
  }
  small_font.draw(image, image.width / 2, image.height - 14, small_font.shorten(line, room),
                  Align::centre);
  return image;
}

Image MapPanel::draw(std::span<const double> values, const ColourMap& colours,
                     const PanelText& text) const {
  Image image = draw_frame({&values, 1}, text);
  draw_plane(image, map_, shown_part(values), colours);
  draw_colour_bar(image, colours);
  return image;
}

Image MapPanel::draw(const Picture& picture, const PanelText& text) const {
  const std::array planes{picture.plane(0), picture.plane(1), picture.plane(2)};
  Image image = draw_frame(std::span(planes).first(picture.colours), text);
  draw_colour_planes(image, map_,
                     {shown_part(planes[0]), shown_part(planes[1]), shown_part(planes[2])},
                     picture.white);
  draw_colour_bar(image, {stored_greys, {0, picture.white}});
  return image;
}

}  // namespace retina
