#include "recording/series_sketch.hpp"

#include <utility>

#include "figures/plot.hpp"

namespace retina {

SeriesSketch::SeriesSketch(const Series& series, std::optional<Step> rows, std::string title,
                           std::string value_label)
    : series_(series), rows_(rows), title_(std::move(title)), value_label_(std::move(value_label)) {
  start("");
}

void SeriesSketch::start(const std::string& name) {
  earlier_ = envelope_.curve(series_.axis.start, series_.axis.step);
  earlier_.label = std::exchange(name_, name);
  earlier_.style = CurveStyle::faint;
  envelope_ = {};
  if (!series_.shape.empty())
    heat_map_.emplace(series_.row_size(), series_.axis.start, series_.axis.step);
}

void SeriesSketch::add(std::span<const double> rows) {
  if (!heat_map_) return envelope_.add(rows);
  for (; !rows.empty(); rows = rows.subspan(series_.row_size()))
    heat_map_->add(rows.first(series_.row_size()));
}

Image SeriesSketch::draw(Size size) const {
  if (heat_map_)
    return heat_map_->draw(name_.empty() ? title_ : title_ + ", " + name_, value_label_, size);
  constexpr Step most_markers = 64;
  const Axis& axis = series_.axis;
  Curve curve = envelope_.curve(axis.start, axis.step);
  curve.label = name_;
  const bool few = rows_ && *rows_ <= most_markers;
  if (few) curve.style = CurveStyle::line_and_markers;
  Plot plot{.title = title_, .x_label = axis.label, .y_label = value_label_};
  if (rows_) plot.x_range = Range{axis.start, axis.at(few ? *rows_ - 1 : *rows_)};
  if (!earlier_.label.empty()) plot.curves.push_back(earlier_);
  plot.curves.push_back(std::move(curve));
  return draw_plot(plot, size);
}

}  // namespace retina
