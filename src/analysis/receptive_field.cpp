#include "analysis/receptive_field.hpp"

#include <nlopt.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numbers>
#include <numeric>

namespace retina {
namespace {

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// x, y, the logarithms of the two deviations, and the angle.
using Shape = std::array<double, 5>;

struct Target {
  std::span<const double> map;
  int width;
  double mean;
  double squares;  ///< About the mean.
};

/// With the best height and background, which follow from the shape.
double explained_share(unsigned /*count*/, const double* shape, double* /*gradient*/, void* data) {
  const Target& target = *static_cast<const Target*>(data);
  const double cosine = std::cos(shape[4]);
  const double sine = std::sin(shape[4]);
  const double first_scale = std::exp(-shape[2]);
  const double second_scale = std::exp(-shape[3]);
  double sum = 0;
  double squares = 0;
  double products = 0;
  for (int i = 0; i < std::ssize(target.map); ++i) {
    const int row = i / target.width;
    const double x = i % target.width - shape[0];
    const double y = row - shape[1];
    const double u = (x * cosine + y * sine) * first_scale;
    const double v = (y * cosine - x * sine) * second_scale;
    const double height = std::exp(-(u * u + v * v) / 2);
    sum += height;
    squares += height * height;
    products += height * (target.map[i] - target.mean);
  }
  const double spread = squares - sum * sum / static_cast<double>(target.map.size());
  return spread > 0 ? products * std::abs(products) / (spread * target.squares) : 0;
}

}  // namespace

// Power iteration, from the tap with the most energy.
SeparatedField separate(std::span<const double> field, std::size_t pixels) {
  constexpr int rounds = 20;
  const auto plane = [&](std::size_t tap) { return field.subspan(tap * pixels, pixels); };
  SeparatedField parts{std::vector<double>(field.size() / pixels), std::vector<double>(pixels)};
  for (std::size_t tap = 0; tap < parts.course.size(); ++tap)
    parts.course[tap] = dot(plane(tap), plane(tap));
  const auto strongest = std::ranges::max_element(parts.course);
  if (*strongest == 0) return parts;
  std::ranges::copy(plane(strongest - parts.course.begin()), parts.map.begin());
  for (int round = 0;; ++round) {
    const double peak =
        *std::ranges::max_element(parts.map, {}, [](double value) { return std::abs(value); });
    for (double& value : parts.map) value /= peak;
    const double size = dot(parts.map, parts.map);
    for (std::size_t tap = 0; tap < parts.course.size(); ++tap)
      parts.course[tap] = dot(plane(tap), parts.map) / size;
    if (round == rounds) return parts;
    std::ranges::fill(parts.map, 0);
    for (std::size_t i = 0; i < field.size(); ++i)
      parts.map[i % pixels] += parts.course[i / pixels] * field[i];
  }
}

std::optional<GaussianFit> fit_gaussian(std::span<const double> map, int width) {
  const auto pixels = static_cast<double>(map.size());
  Target target{map, width, std::reduce(map.begin(), map.end()) / pixels, 0};
  for (const double value : map) target.squares += (value - target.mean) * (value - target.mean);
  if (target.squares < 1e-20) return std::nullopt;

  const auto peak = static_cast<int>(std::ranges::max_element(map) - map.begin());
  const int peak_row = peak / width;
  const auto above_half = static_cast<double>(
      std::ranges::count_if(map, [&](double value) { return value >= map[peak] / 2; }));
  const double narrowest = std::log(0.2);
  const double widest = std::log(2 * std::max<double>(width, pixels / width));
  const double guess =
      std::clamp(std::log(above_half / (2 * std::numbers::pi * std::numbers::ln2)) / 2,
                 narrowest + 0.1, widest - 0.1);
  Shape shape{static_cast<double>(peak % width), static_cast<double>(peak_row), guess + 0.05,
              guess - 0.05, 0};

  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> search(
      nlopt_create(NLOPT_LN_BOBYQA, shape.size()), nlopt_destroy);
  nlopt_set_max_objective(search.get(), explained_share, &target);
  nlopt_set_lower_bounds(search.get(), Shape{-0.5, -0.5, narrowest, narrowest, -4}.data());
  nlopt_set_upper_bounds(search.get(),
                         Shape{width - 0.5, pixels / width - 0.5, widest, widest, 4}.data());
  nlopt_set_initial_step1(search.get(), 0.3);
  nlopt_set_xtol_abs1(search.get(), 1e-6);
  nlopt_set_maxeval(search.get(), 1000);
  double explained = 0;
  const nlopt_result outcome = nlopt_optimize(search.get(), shape.data(), &explained);
  if (outcome < 0 && outcome != NLOPT_ROUNDOFF_LIMITED) return std::nullopt;
  const double angle = shape[4] + (shape[2] < shape[3] ? std::numbers::pi / 2 : 0);
  return GaussianFit{shape[0],
                     shape[1],
                     std::exp(std::max(shape[2], shape[3])),
                     std::exp(std::min(shape[2], shape[3])),
                     std::remainder(angle, std::numbers::pi),
                     explained};
}

}  // namespace retina
