#include "figures/grid_map.hpp"

#include "figures/cell_time_map.hpp"
#include "figures/colour_scale.hpp"

namespace retina {

Image draw_grid_map(const GridMap& map) {
  Image image = blank_figure({});
  Region area = data_area(image);
  area.width -= colour_bar_room;
  ColourScale scale;
  scale.update(map.values);
  const ColourMap colours = scale.map();
  for (int y = 0; y < area.height; ++y) {
    const std::size_t row = (area.height - 1 - y) * map.rows.size() / area.height;
    for (int x = 0; x < area.width; ++x)
      image.set(
          area.x + x, area.y + y,
          colours(map.values[row * map.columns.size() + x * map.columns.size() / area.width]));
  }
  outline(image, area, ink);
  draw_upright_colour_bar(image, {area.x + area.width + 12, area.y, 12, area.height}, colours,
                          map.title);
  const Axes axes{area, named_ticks(map.columns, area.width, true),
                  named_ticks(map.rows, area.height, false)};
  axes.draw_title(image, map.title);
  axes.draw_x_axis(image, map.x_label);
  axes.draw_y_axis(image, map.y_label);
  return image;
}

}  // namespace retina
