#include "figures/spike_raster.hpp"

#include <fmt/core.h>

#include <numeric>
#include <stdexcept>

#include "figures/cell_time_map.hpp"
#include "figures/font.hpp"

namespace retina {
namespace {

constexpr std::size_t most_drawn_singly = 30'000;

/// Bins of 5 ms times a power of two hold whole steps of the usual lengths, so that spikes locked
/// to the steps do not beat with them.
constexpr double tick_ms = 5.0 / 64;

Step last_tick(double duration_ms) {
  return std::max<Step>(Clock{tick_ms}.first_step_from(duration_ms) - 1, 0);
}

/// A stroke as high as most of a cell's row, but never too small to see.
void draw_spike(Image& image, const Axes& axes, double cell, double time_ms) {
  const Region area = axes.area;
  const double row_height = area.height / std::abs(axes.y.range.span());
  const auto height = static_cast<int>(std::clamp(0.7 * row_height, 2.0, 40.0));
  const int width = height > 2 ? 1 : 2;
  const Point centre = axes.place(time_ms, cell);
  const auto top = static_cast<int>(std::lround(centre.y - height / 2.0));
  fill(image,
       {std::min(static_cast<int>(centre.x), area.x + area.width - width),
        std::clamp(top, area.y, area.y + area.height - height), width, height},
       ink);
}

void draw_density(Image& image, Region area, const CellTimeBins& bins, double duration_ms,
                  std::uint64_t spikes) {
  // With fewer than about 8 spikes in a block, the map would show mostly chance.
  const double ticks = duration_ms / tick_ms;
  const auto rows = static_cast<double>(bins.rows());
  const double columns = ticks / static_cast<double>(bins.ticks_per_column());
  const double block = std::max(8 * rows * columns / static_cast<double>(spikes), 1.0);
  const auto joined_rows = static_cast<int>(std::max(std::min(std::sqrt(block), rows / 64), 1.0));
  CellTimeBins::Means rates =
      bins.means(ticks, joined_rows, static_cast<int>(std::ceil(block / joined_rows)));
  for (double& rate : rates.values) rate *= 1000 / tick_ms;

  // The last column may be a sliver, whose wild rates must not set the scale.
  Range range{0, 0};
  for (int row = 0; row < rates.rows; ++row) {
    range.include(std::span(rates.values).subspan(row * rates.columns, rates.columns - 1));
  }
  range = range.flat() ? Range{0, 1} : ticks_around(range, 10).range;
  draw_cell_time_map(image, area, rates, {density_palette(), range}, "Spikes/s");
}

void draw_rate(Image& image, Region area, const Ticks& time, const Curve& rate) {
  Range range{0, 0};
  range.include(rate.y);
  const Axes axes{area, time, vertical_ticks(range.flat() ? Range{0, 1} : range, area)};
  axes.draw_grid(image);
  axes.draw_x_axis(image, "Time (ms)");
  axes.draw_y_axis(image, "Spikes/s per cell");
  std::vector<Point> points(rate.x.size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = axes.place(rate.x[i], rate.y[i]);
  draw_line(image, area, points, 1.5, accent);
  small_font.draw(image, area.x + area.width, area.y - 10, rate.label, Align::right);
}

}  // namespace

void SpikeRaster::add(std::size_t cell, double time_ms) {
  const bool valid = cell < bins_.cells() && time_ms >= 0;
  if (!valid) throw std::invalid_argument("a spike lies outside its raster");
  ++bins_.column_at(whole_part(time_ms / tick_ms))[cell / bins_.cells_per_row()];
  if (++count_ <= most_drawn_singly) {
    first_spikes_.push_back({cell, time_ms});
  } else if (!first_spikes_.empty()) {
    first_spikes_ = std::vector<Spike>();  // From here on only their density is drawn.
  }
}

CellTimeBins SpikeRaster::bins_until(double duration_ms) const {
  CellTimeBins bins = bins_;
  bins.reach(last_tick(duration_ms));
  return bins;
}

Curve SpikeRaster::population_rate(double duration_ms) const {
  if (duration_ms <= 0) return {};
  CellTimeBins bins = bins_until(duration_ms);
  const Step column_ticks = bins.ticks_per_column();
  const Step ticks = last_tick(duration_ms) + 1;
  const auto most_bins = static_cast<Step>(std::clamp<std::uint64_t>(count_ / 10, 16, 400));
  Step bin_ticks = column_ticks;
  while (ticks > most_bins * bin_ticks) bin_ticks *= 2;

  const Clock clock{tick_ms};
  const auto cells = static_cast<double>(std::max<std::size_t>(bins.cells() - gaps_, 1));
  Curve rate{.label = fmt::format("{:g} ms bins", clock.time(bin_ticks))};
  for (Step first = 0, end = 0; first < ticks; first = end) {
    // A sliver at the end would give a wild rate, so it joins the bin before it.
    end = 2 * (ticks - first) < 3 * bin_ticks ? ticks : first + bin_ticks;
    double spikes = 0;
    for (Step tick = first; tick < end; tick += column_ticks) {
      const std::span<const double> column = bins.column_at(tick);
      spikes += std::reduce(column.begin(), column.end());
    }
    const double from = clock.time(first);
    const double to = end == ticks ? duration_ms : clock.time(end);
    rate.x.insert(rate.x.end(), {from, to});
    rate.y.insert(rate.y.end(), 2, 1000 * spikes / (to - from) / cells);
  }
  return rate;
}

Image SpikeRaster::draw(const std::string& title, double duration_ms, Size size) const {
  constexpr int gap = 32;
  duration_ms = std::max(duration_ms, tick_ms);
  const bool singly = count_ <= most_drawn_singly;
  Image image = blank_figure({size.width, std::max(size.height, 440)});
  Region upper = data_area(image);
  if (!singly) upper.width -= colour_bar_room;
  Region lower = upper;
  lower.height = upper.height * 7 / 25;
  upper.height -= lower.height + gap;
  lower.y += upper.height + gap;

  const Ticks time = horizontal_ticks({0, duration_ms}, upper);
  const Axes axes{upper, {time.range, time.values}, cell_ticks(bins_.cells(), upper)};
  if (singly) {
    for (const Spike& spike : first_spikes_) {
      if (spike.time_ms > duration_ms) continue;
      draw_spike(image, axes, static_cast<double>(spike.cell), spike.time_ms);
    }
  } else {
    draw_density(image, upper, bins_until(duration_ms), duration_ms, count_);
  }
  if (count_ == 0) axes.draw_note(image, "no spikes");
  axes.draw_title(image, title);
  axes.draw_x_axis(image, "");
  axes.draw_y_axis(image, "Cell");
  draw_rate(image, lower, time, population_rate(duration_ms));
  return image;
}

}  // namespace retina
