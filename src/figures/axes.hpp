#pragma once

#include <string>

#include "figures/paint.hpp"
#include "figures/ticks.hpp"

namespace retina {

/// The room, in pixels, that the text around a data area needs.
namespace margins {
constexpr int left = 110;
constexpr int right = 36;
constexpr int top = 54;
constexpr int bottom = 58;
}  // namespace margins

/// A white figure, enlarged if it is too small to hold axes.
Image blank_figure(Size size);

/// What the margins leave of a figure.
Region data_area(const Image& figure);

/// Ticks spaced to suit an area's width, and its height.
Ticks horizontal_ticks(Range range, Region area);
Ticks vertical_ticks(Range range, Region area);

/// Ticks for `cells` rows, each centred on its index, from 0 at the top.
Ticks cell_ticks(std::size_t cells, Region area);

/// Ticks at 0, 1, ... for as many of `names` as fit along `pixels`.
Ticks named_ticks(const std::vector<std::string>& names, int pixels, bool is_horizontal);

/// Maps values to an area, and draws what surrounds it. The ranges run from left to right and from
/// bottom to top; one whose ends are exchanged runs the other way.
struct Axes {
  Region area;
  Ticks x;
  Ticks y;

  [[nodiscard]] Point place(double x_value, double y_value) const;

  void draw_grid(Image& image) const;
  void draw_title(Image& image, const std::string& title) const;
  void draw_x_axis(Image& image, const std::string& label) const;
  void draw_y_axis(Image& image, const std::string& label) const;

  /// A message inside the area, broken into lines.
  void draw_note(Image& image, const std::string& note) const;
};

}  // namespace retina
