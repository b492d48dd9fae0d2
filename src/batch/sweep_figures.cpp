#include "batch/sweep_figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/text.hpp"
#include "figures/grid_map.hpp"
#include "figures/plot.hpp"
#include "figures/png.hpp"
#include "figures/ticks.hpp"
#include "recording/results_folder.hpp"

namespace retina {
namespace {

constexpr std::size_t most_figures = 60;
constexpr std::size_t most_places = 250'000;

bool is_geometric(const std::vector<double>& x) {
  for (std::size_t i = 2; i < x.size(); ++i) {
    if (std::abs(x[i] * x[i - 2] / (x[i - 1] * x[i - 1]) - 1) > 1e-6) return false;
  }
  return x.size() > 2 && x[0] > 0;
}

}  // namespace

SweepFigures::SweepFigures(const Points& points, std::vector<std::string> measures, bool draws)
    : points_(points), measures_(std::move(measures)) {
  if (!draws || measures_.empty()) return;
  std::size_t name = 0;
  std::size_t places = 1;
  for (const SweepAxis& axis : points.axes()) {
    for (std::size_t column = 0; column < axis.names.size(); ++column, ++name) {
      Dimension dimension = dimension_of(axis, column, name);
      if (dimension.labels.size() == 1 ||
          (axis.names[column] == "seed" && points.names().size() > 1))
        continue;
      places *= dimension.labels.size();
      dimensions_.push_back(std::move(dimension));
      if (dimensions_.size() > 2 || places > most_places) {
        omission_ = fmt::format(
            "there are no figures, which take two parameters and {} places at most", most_places);
        return;
      }
    }
  }
  if (dimensions_.empty()) return;
  if (measures_.size() > most_figures)
    omission_ = fmt::format("only the first {} measures have figures", most_figures);
  sums_.assign(std::min(measures_.size(), most_figures), std::vector<double>(places));
  counts_.assign(sums_.size(), std::vector<float>(places));
}

SweepFigures::Dimension SweepFigures::dimension_of(const SweepAxis& axis, std::size_t column,
                                                   std::size_t name) const {
  Dimension dimension{name};
  std::vector<std::string> values;
  for (const std::vector<std::string>& row : axis.rows) {
    if (dimension.place_of.try_emplace(row[column]).second) values.push_back(row[column]);
  }
  const bool is_numeric = std::ranges::all_of(
      values, [](const std::string& each) { return parse_number(each).has_value(); });
  if (is_numeric) std::ranges::stable_sort(values, {}, parse_number);
  for (const std::string& value : values) {
    dimension.place_of[value] = dimension.labels.size();
    if (is_numeric) dimension.numbers.push_back(*parse_number(value));
    const std::filesystem::path path =
        points_.names()[name] == "input"
            ? (std::filesystem::path(value) / "").parent_path().filename()
            : "";
    const std::string text = path.empty() ? value : path.string();
    dimension.labels.push_back(is_numeric ? format_number(dimension.numbers.back(), 4) : text);
  }
  return dimension;
}

void SweepFigures::add(std::int64_t point, std::span<const double> values) {
  if (sums_.empty()) return;
  const std::vector<std::string> settings = points_.values(point);
  std::size_t place = 0;
  std::size_t stride = 1;
  for (const auto& each : dimensions_) {
    place += stride * each.place_of.at(settings[each.name]);
    stride *= each.labels.size();
  }
  for (std::size_t i = 0; i < sums_.size(); ++i) {
    if (std::isnan(values[i])) continue;
    sums_[i][place] += values[i];
    ++counts_[i][place];
  }
}

Image SweepFigures::draw(std::size_t measure) const {
  std::vector<double> means(sums_[measure].size());
  std::ranges::transform(sums_[measure], counts_[measure], means.begin(), std::divides());
  const std::string title =
      measures_[measure] + (std::ranges::max(counts_[measure]) > 1 ? ", mean over seeds" : "");
  const Dimension& x = dimensions_[0];
  if (dimensions_.size() == 2)
    return draw_grid_map({title, points_.names()[x.name], points_.names()[dimensions_[1].name],
                          x.labels, dimensions_[1].labels, means});

  constexpr std::size_t most_markers = 100;
  Plot plot{title,
            points_.names()[x.name],
            measures_[measure],
            {{x.numbers, means, "",
              means.size() > most_markers ? CurveStyle::line : CurveStyle::line_and_markers}}};
  if (x.numbers.empty() || is_geometric(x.numbers)) {
    Curve& curve = plot.curves[0];
    curve.x.resize(means.size());
    std::iota(curve.x.begin(), curve.x.end(), 0);
    if (x.numbers.empty()) curve.style = CurveStyle::markers;
    plot.x_names = x.labels;
  }
  return draw_plot(plot);
}

void SweepFigures::write(const std::filesystem::path& folder) const {
  ResultsFolder names(folder, Reach::results_folder, {});
  for (std::size_t i = 0; i < measures_.size(); ++i) {
    const std::string path = names.claim_stem(measures_[i], {".png"}).string() + ".png";
    if (i < sums_.size()) {
      write_whole_file(path, encode_png(draw(i)));
    } else {
      std::error_code ignored;
      std::filesystem::remove(path, ignored);
    }
  }
}

}  // namespace retina
