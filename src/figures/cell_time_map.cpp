#include "figures/cell_time_map.hpp"

#include "figures/font.hpp"
#include "figures/resample.hpp"

namespace retina {

void draw_upright_colour_bar(Image& image, Region bar, const ColourMap& colours,
                             const std::string& label) {
  const Palette& palette = colours.palette();
  for (int y = 0; y < bar.height; ++y) {
    fill(image, {bar.x, bar.y + bar.height - 1 - y, bar.width, 1},
         palette[y * palette.size() / bar.height]);
  }
  outline(image, bar, ink);

  const Axes axes{bar, {{0, 1}}, ticks_within(colours.range(), bar.height / 40)};
  const int right = bar.x + bar.width;
  int widest = 0;
  for (std::size_t i = 0; i < axes.y.values.size(); ++i) {
    const auto row = static_cast<int>(axes.place(0, axes.y.values[i]).y);
    fill(image, {right, row, 5, 1}, ink);
    small_font.draw(image, right + 8, row, axes.y.labels[i]);
    widest = std::max(widest, small_font.width(axes.y.labels[i]));
  }
  small_font.draw(image, image.width - 12, bar.y - 15, axes.y.correction, Align::right);
  label_font.draw_upwards(image, right + widest + 22, bar.y + bar.height / 2,
                          label_font.shorten(label, bar.height));
}

void draw_cell_time_map(Image& image, Region area, const CellTimeBins::Means& means,
                        const ColourMap& colours, const std::string& value_label) {
  draw_plane(image, area,
             {means.values,
              static_cast<std::size_t>(means.columns),
              {means.columns, means.columns_to_end / area.width},
              {means.rows, means.rows_to_end / area.height}},
             colours);
  outline(image, area, ink);
  draw_upright_colour_bar(image, {area.x + area.width + 12, area.y, 12, area.height}, colours,
                          value_label);
}

}  // namespace retina
