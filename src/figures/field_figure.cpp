#include "figures/field_figure.hpp"

#include "core/memory.hpp"
#include "figures/axes.hpp"
#include "figures/cell_time_map.hpp"
#include "figures/font.hpp"
#include "figures/resample.hpp"

namespace retina {
namespace {

Image draw_frames(const FieldFigure& figure, int width) {
  constexpr std::size_t most_frames = 32;
  constexpr int left = 20;
  constexpr int top = 64;
  constexpr int bar_room = 110;
  constexpr int gap = 8;
  constexpr int label_room = 26;
  const std::size_t pixels = static_cast<std::size_t>(figure.width) * figure.height;
  const std::size_t stride = divide_up(figure.field.size() / pixels, most_frames);
  const auto frames = static_cast<int>(divide_up(figure.field.size() / pixels, stride));
  const auto rows = static_cast<int>(divide_up(frames, 9));
  const int columns = std::max(static_cast<int>(divide_up(frames, rows)), 4);
  const int pitch = (width - left - bar_room) / columns;
  const double zoom = static_cast<double>(pitch - gap) / std::max(figure.width, figure.height);
  const Size frame{std::max(static_cast<int>(zoom * figure.width), 1),
                   std::max(static_cast<int>(zoom * figure.height), 1)};
  const int height = std::max(rows * (frame.height + label_room) - label_room, 140);

  Range range{0, 0};
  range.include(figure.field);
  const double limit = range.flat() ? 1 : range.magnitude();
  const ColourMap colours(diverging_palette(), {-limit, limit});
  Image image(width, top + height + 16);
  title_font.draw(image, left, 20, title_font.shorten(figure.title, width - 2 * left));
  for (int i = 0; i < frames; ++i) {
    const Region box{left + i % columns * pitch, top + i / columns * (frame.height + label_room),
                     frame.width, frame.height};
    draw_plane(image, box,
               {figure.field.subspan(i * stride * pixels, pixels),
                static_cast<std::size_t>(figure.width),
                {figure.width, static_cast<double>(figure.width) / frame.width},
                {figure.height, static_cast<double>(figure.height) / frame.height}},
               colours);
    outline(image, box, grid_grey);
    small_font.draw(
        image, box.x, box.y - 10,
        small_font.shorten(format_number(static_cast<double>(i * stride) * figure.tap_ms) + " ms",
                           pitch));
  }
  draw_upright_colour_bar(image, {left + columns * pitch + 4, top, 12, height}, colours,
                          figure.value_label);
  return image;
}

}  // namespace

Image draw_field(const FieldFigure& figure, int width) {
  Curve course{
      .y = {figure.course.begin(), figure.course.end()},
      .style = figure.course.size() <= 64 ? CurveStyle::line_and_markers : CurveStyle::line};
  for (std::size_t tap = 0; tap < course.y.size(); ++tap)
    course.x.push_back(static_cast<double>(tap) * figure.tap_ms);
  const Plot plot{.title = figure.caption,
                  .x_label = "Time before the response (ms)",
                  .y_label = figure.value_label,
                  .curves = {course},
                  .note = figure.note};
  return tile(std::array{draw_frames(figure, width), draw_plot(plot, {width, 320})}, 1);
}

}  // namespace retina
