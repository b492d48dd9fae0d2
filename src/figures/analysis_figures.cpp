#include "figures/analysis_figures.hpp"

#include <fmt/core.h>

#include <numbers>

#include "core/clock.hpp"
#include "figures/axes.hpp"
#include "figures/font.hpp"
#include "figures/plot.hpp"

namespace retina {
namespace {

/// Side by side, under a title that may span both.
Image join(const std::string& title, Image left, Image right) {
  Image image = tile(std::array{std::move(left), std::move(right)}, 2);
  Axes{data_area(image)}.draw_title(image, title);
  return image;
}

Plot cycle_plot(const HarmonicsFigure& figure) {
  const double period_ms = 1000 / figure.frequency_hz;
  Plot plot{.x_label = fmt::format("Time in the {:g} Hz cycle (ms)", figure.frequency_hz),
            .y_label = figure.response_label,
            .x_range = Range{0, period_ms},
            .note = figure.note};
  if (!figure.note.empty()) return plot;

  Curve average{{}, figure.cycle_means, "cycle average", CurveStyle::markers};
  for (const double phase : figure.cycle_phases) average.x.push_back(phase / 360 * period_ms);
  Curve fit{.label = "F0 + F1 + F2"};
  for (int degrees = 0; degrees <= 360; ++degrees) {
    double value = figure.amplitudes[0];
    for (const int n : {1, 2}) {
      const double angle = (n * degrees + figure.phases[n]) * std::numbers::pi / 180;
      value += figure.amplitudes[n] * std::cos(angle);
    }
    fit.x.push_back(degrees / 360.0 * period_ms);
    fit.y.push_back(value);
  }
  plot.curves = {std::move(average), std::move(fit)};
  return plot;
}

Image draw_amplitudes(const HarmonicsFigure& figure, Size size) {
  Image image = blank_figure(size);
  const Region area = data_area(image);
  Range range{0, 0};
  range.include(figure.amplitudes);
  const Axes axes{area,
                  {{-0.5, 2.5}, {0, 1, 2}, {"F0", "F1", "F2"}},
                  vertical_ticks(range.flat() ? Range{0, 1} : range, area)};
  axes.draw_grid(image);
  axes.draw_x_axis(image, "");
  axes.draw_y_axis(image, "Amplitude");

  const Range shown = axes.y.range;
  const auto zero = static_cast<int>(axes.place(0, 0).y);
  const int width = area.width / 6;
  for (int n = 0; n < 3; ++n) {
    const double amplitude = figure.amplitudes[n];
    const Point tip = axes.place(n, shown.contains(amplitude) ? amplitude : 0);
    const auto x = static_cast<int>(tip.x);
    const auto y = static_cast<int>(tip.y);
    fill(image, {x - width / 2, std::min(y, zero), width, std::abs(y - zero) + 1}, accent);

    // Under the axis, the numbers stay legible however unequal the bars are.
    const int row = area.y + area.height + 33;
    small_font.draw(image, x, row, format_number(amplitude, 4), Align::centre);
    if (n == 0 || amplitude <= 1e-12 * range.magnitude()) continue;
    const std::string phase = format_number(std::round(figure.phases[n] * 10) / 10);
    small_font.draw(image, x, row + 15, "at " + phase + "°", Align::centre);
  }
  return image;
}

}  // namespace

Image draw_linear_nonlinear(const LinearNonlinearFigure& figure, Size size) {
  Plot filter{.x_label = "Lag (ms)", .y_label = "Filter weight", .note = figure.note};
  Plot nonlinearity{.x_label = "Filtered stimulus (1 = 255 levels)",
                    .y_label = figure.response_label,
                    .note = figure.note};
  if (figure.note.empty()) {
    Curve weights{.y = figure.filter};
    for (Step lag = 0; lag < std::ssize(figure.filter); ++lag) {
      weights.x.push_back(Clock{figure.dt_ms}.time(lag));
    }
    filter.curves = {std::move(weights)};
    nonlinearity.curves = {
        {figure.bin_centres, figure.mean_responses, "", CurveStyle::line_and_markers}};
  }
  const Size half{size.width / 2, size.height};
  return join(figure.title, draw_plot(filter, half), draw_plot(nonlinearity, half));
}

Image draw_harmonics(const HarmonicsFigure& figure, Size size) {
  Plot cycle = cycle_plot(figure);
  if (!figure.note.empty()) {
    cycle.title = figure.title;
    return draw_plot(cycle, size);
  }
  const int left = size.width * 3 / 5;
  return join(figure.title, draw_plot(cycle, {left, size.height}),
              draw_amplitudes(figure, {size.width - left, size.height}));
}

}  // namespace retina
