#include "figures/ticks.hpp"

#include <fmt/core.h>

#include <array>
#include <string_view>

namespace retina {
namespace {

constexpr std::size_t longest_label = 7;

/// Forgives the rounding in a quotient such as 0.3/0.1.
constexpr double slack = 1e-9;

int decade(double value) { return static_cast<int>(std::floor(std::log10(value) + slack)); }

std::string with_true_minus(std::string text) {
  for (auto at = text.find('-'); at != std::string::npos; at = text.find('-', at)) {
    text.replace(at, 1, "−");
  }
  return text;
}

std::string times_power_of_ten(int exponent) {
  constexpr std::array<std::string_view, 10> raised{"⁰", "¹", "²", "³", "⁴",
                                                    "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = "×10";
  for (const char c : std::to_string(exponent)) text += c == '-' ? "⁻" : raised[c - '0'];
  return text;
}

/// Labels each value as (value - offset) / 10^exponent. False if a label is too long.
bool label(Ticks& ticks, double step, double offset, int exponent) {
  const int decimals = std::max(exponent - decade(step), 0);
  ticks.labels.clear();
  for (const double value : ticks.values) {
    const double shown = std::round((value - offset) / step) * step / std::pow(10.0, exponent);
    const std::string digits = fmt::format("{:.{}f}", std::abs(shown), decimals);
    if (digits.size() > longest_label) return false;
    ticks.labels.push_back((shown < 0 ? "−" : "") + digits);
  }
  ticks.correction = exponent == 0 ? "" : times_power_of_ten(exponent);
  if (offset != 0) {
    ticks.correction += fmt::format("{}{} {}", exponent == 0 ? "" : " ", offset < 0 ? "−" : "+",
                                    format_number(std::abs(offset), 15));
  }
  return true;
}

/// The multiple of the highest power of ten among the values.
double roundest(const std::vector<double>& values, double step) {
  const auto zeros = [step](double value) {
    int count = 0;
    auto digits = std::llround(value / std::pow(10.0, decade(step)));
    for (; digits != 0 && digits % 10 == 0; digits /= 10) ++count;
    return count;
  };
  return std::ranges::max(values, {}, zeros);
}

Ticks ticks_every(Range range, double step) {
  Ticks ticks{range};
  const auto last = std::llround(std::floor(range.high / step + slack));
  for (auto n = std::llround(std::ceil(range.low / step - slack)); n <= last; ++n) {
    ticks.values.push_back(static_cast<double>(n) * step);
  }
  const auto thousands = [](double size) {
    return 3 * static_cast<int>(std::floor(decade(size) / 3.0));
  };
  if (label(ticks, step, 0, 0) || label(ticks, step, 0, thousands(range.magnitude()))) return ticks;
  const double offset = roundest(ticks.values, step);
  if (!label(ticks, step, offset, 0)) label(ticks, step, offset, thousands(range.span()));
  return ticks;
}

}  // namespace

Range drawable(Range range) {
  if (range.empty()) return {0, 1};
  range = {std::clamp(range.low, -1e300, 1e300), std::clamp(range.high, -1e300, 1e300)};
  if (!range.flat()) return range;
  const double margin = range.magnitude() < 1e-280 ? 1 : range.magnitude() / 10;
  return {range.low - margin, range.high + margin};
}

double round_step(double least) {
  const double power = std::pow(10.0, decade(least));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least * (1 - slack)) return factor * power;
  }
  return 10 * power;
}

Range round_out(Range range, double step) {
  return {std::floor(range.low / step + slack) * step, std::ceil(range.high / step - slack) * step};
}

Ticks ticks_within(Range range, int intervals, double least_step) {
  range = drawable(range);
  double step = round_step(std::max(range.span() / std::max(intervals, 2), least_step));
  // One tick gives no scale.
  while (std::floor(range.high / step) <= std::ceil(range.low / step) && step / 2 >= least_step) {
    step = round_step(step / 3);
  }
  return ticks_every(range, step);
}

Ticks ticks_around(Range range, int intervals) {
  range = drawable(range);
  const double step = round_step(range.span() / std::max(intervals, 2));
  // Half a step more keeps the end ticks when value/step is too large for `slack` to matter.
  const Range rounded = round_out(range, step);
  Ticks ticks = ticks_every({rounded.low - step / 2, rounded.high + step / 2}, step);
  ticks.range = rounded;
  return ticks;
}

std::string format_number(double value, int digits) {
  return with_true_minus(fmt::format("{:.{}g}", value == 0 ? 0 : value, digits));
}

}  // namespace retina
