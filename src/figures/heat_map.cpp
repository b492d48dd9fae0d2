#include "figures/heat_map.hpp"

#include <numeric>
#include <stdexcept>

#include "figures/cell_time_map.hpp"
#include "figures/colour_scale.hpp"

namespace retina {

void HeatMap::add(std::span<const double> values) {
  if (values.size() != bins_.cells()) {
    throw std::invalid_argument("a heat map was given another number of cells");
  }
  for (double& sum : bins_.column_at(steps_++)) {
    const auto row = values.first(std::min(bins_.cells_per_row(), values.size()));
    sum += std::reduce(row.begin(), row.end());
    values = values.subspan(row.size());
  }
}

Image HeatMap::draw(const std::string& title, const std::string& value_label, Size size) const {
  Image image = blank_figure(size);
  Region area = data_area(image);
  area.width -= colour_bar_room;
  const auto steps = static_cast<double>(steps_);
  const Range time{first_ms_, first_ms_ + std::max(steps, 1.0) * dt_ms_};
  const Axes axes{area, horizontal_ticks(time, area), cell_ticks(bins_.cells(), area)};
  if (steps_ == 0) {
    axes.draw_note(image, "no data");
  } else {
    const CellTimeBins::Means means = bins_.means(steps);
    ColourScale scale;
    scale.update(means.values);
    const bool averaged = steps_ > area.width || bins_.ticks_per_column() > 1 ||
                          bins_.cells() > std::min<std::size_t>(area.height, bins_.rows());
    draw_cell_time_map(image, area, means, scale.map(),
                       averaged ? value_label + ", mean per pixel" : value_label);
  }
  axes.draw_title(image, title);
  axes.draw_x_axis(image, "Time (ms)");
  axes.draw_y_axis(image, "Cell");
  return image;
}

}  // namespace retina
