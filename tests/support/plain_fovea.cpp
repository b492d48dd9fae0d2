#include "plain_fovea.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>

namespace retina::testing {
namespace {

constexpr double degree = std::numbers::pi / 180;

double density(int layer, double e) {
  const double u = std::log(1 + e);
  const double s = 0.9729 * std::pow(1 + e / 1.084, -2) + 0.0271 * std::exp(-e / 7.633);
  if (layer == PlainFovea::parvo) return 2 * 14804.6 * s / (1 + e / 41.03);
  if (layer == PlainFovea::magno) return 2 * 14804.6 * s * (0.04 + 0.2 * e / (e + 41.03));
  if (layer == PlainFovea::blue_yellow) return 0.05 * 33163.2 * s;
  return (0.0752 + 5.846e-5 * e - 1.064e-5 * e * e + 4.116e-8 * e * e * e) *
         std::exp(0.18203247 * u * u - 1.74195991 * u + 12.18370016);
}

double radius_at(const std::vector<double>& table, double e) {
  const auto i = static_cast<std::size_t>(1000 * e);
  return table[i] + (table[i + 1] - table[i]) * (1000 * e - static_cast<double>(i));
}

}  // namespace

PlainFovea::PlainFovea(int width, int height, double fov, bool equal_area)
    : width_(width), height_(height), focal_(width / (2 * std::tan(fov / 2 * degree))) {
  for (const int layer : {cones, parvo, magno, blue_yellow}) {
    std::vector<double> radius{0};
    double sum = 0;
    for (int i = 0; i < 89'000; ++i) {
      const double e = (i + 0.5) / 1000;
      sum += (equal_area ? 360 * std::sin(e * degree) * density(layer, e)
                         : std::sqrt(density(layer, e))) /
             1000;
      radius.push_back(equal_area ? std::sqrt(sum / std::numbers::pi) : sum);
    }
    matrices_.push_back(
        {radius, 2 * static_cast<int>(radius_at(radius, fov / 2)),
         2 * static_cast<int>(radius_at(radius, std::atan(height / (2 * focal_)) / degree))});
  }
  for (int i = 0; i < 121 * 121; ++i) ranked_.emplace_back(i % 121 - 60, i / 121 - 60);
  std::ranges::sort(ranked_, {}, [](auto d) {
    return std::tuple(d.first * d.first + d.second * d.second, d.second, d.first);
  });
}

PlainFovea::Place PlainFovea::place(Layer layer, int x, int y) const {
  const Matrix& matrix = matrices_[layer];
  const double px = x + 0.5 - matrix.width / 2.0;
  const double py = y + 0.5 - matrix.height / 2.0;
  const double r = std::hypot(px, py);
  const auto above = std::ranges::upper_bound(matrix.radius, r);
  if (above == matrix.radius.end()) return {};
  const double e =
      (static_cast<double>(above - matrix.radius.begin()) - (*above - r) / (*above - above[-1])) /
      1000;
  const double reach =
      layer == cones ? focal_ * std::tan(e * degree) : radius_at(matrices_[cones].radius, e);
  const int columns = layer == cones ? width_ : width(cones);
  const int rows = layer == cones ? height_ : height(cones);
  const double at_x = std::floor(columns / 2.0 + px / r * reach);
  const double at_y = std::floor(rows / 2.0 + py / r * reach);
  if (at_x < 0 || at_y < 0 || at_x >= columns || at_y >= rows) return {};
  if (layer == cones) return {static_cast<int>(at_x), static_cast<int>(at_y), 0, e};
  if (place(cones, static_cast<int>(at_x), static_cast<int>(at_y)).x < 0) return {};
  constexpr std::array<double, 4> factor{0, 2, 8, 4};
  return {static_cast<int>(at_x), static_cast<int>(at_y),
          factor.at(layer) * density(cones, e) / density(layer, e), e};
}

std::vector<PlainFovea::Place> PlainFovea::places(Layer layer) const {
  std::vector<Place> all(std::size_t{1} * width(layer) * height(layer));
  for (int i = 0; i < std::ssize(all); ++i)
    all[i] = place(layer, i % width(layer), i / width(layer));
  return all;
}

void PlainFovea::sample(const Picture& frame, const std::vector<Place>& places,
                        const std::vector<std::uint8_t>& types, std::vector<double>& cones) {
  cones.resize(places.size());
  frame.with_samples([&](const auto* samples) {
    for (std::size_t i = 0; i < places.size(); ++i)
      cones[i] =
          places[i].x < 0
              ? 0
              : samples[frame.start_of(types[i] - 1) + places[i].y * frame.width + places[i].x];
  });
}

inline int PlainFovea::cone_at(const Place& home, int rank,
                               const std::vector<std::uint8_t>& types) const {
  const int x = home.x + ranked_[rank].first;
  const int y = home.y + ranked_[rank].second;
  if (x < 0 || y < 0 || x >= width(cones) || y >= height(cones)) return -1;
  return types[y * width(cones) + x] == 0 ? -1 : y * width(cones) + x;
}

double PlainFovea::contrast(const Place& home, int centre, int whole, bool is_blue_yellow,
                            bool s_in_centre, const std::vector<double>& cone_values,
                            const std::vector<std::uint8_t>& types) const {
  double centre_sum = 0;
  double surround_sum = 0;
  int centre_count = 0;
  int surround_count = 0;
  for (int rank = 0; rank < whole || centre_count == 0; ++rank) {
    const int cone = cone_at(home, rank, types);
    if (cone < 0) continue;
    if (is_blue_yellow ? types[cone] != 3 : rank >= centre && centre_count > 0) {
      surround_sum += cone_values[cone];
      ++surround_count;
    } else if (s_in_centre || types[cone] != 3) {
      centre_sum += cone_values[cone];
      ++centre_count;
    }
  }
  // One division, so that a whole number comes out exactly.
  if (surround_count == 0) return centre_sum / centre_count;
  return (centre_sum * surround_count - surround_sum * centre_count) /
         (centre_count * surround_count);
}

void PlainFovea::respond(Layer layer, const std::vector<Place>& places,
                         const std::vector<double>& cone_values,
                         const std::vector<std::uint8_t>& types, const Options& options,
                         std::vector<double>& cells) const {
  cells.assign(places.size(), 0);
  const double on_share = 1 / (1 + options.off_per_on);
  const double on_factor =
      options.on_radius > 0 ? options.on_radius * options.on_radius : options.off_per_on;
  for (int i = 0; i < std::ssize(places); ++i) {
    if (places[i].x < 0) continue;
    const int column = i % width(layer);
    const bool on = layer == blue_yellow ||
                    static_cast<int>((column + 1) * on_share) > static_cast<int>(column * on_share);
    const double n = places[i].n / (2 * (1 - on_share)) * (on ? on_factor : 1);
    const auto centre = static_cast<int>(options.n_is_centre ? n : n * options.centre_share);
    const auto whole = static_cast<int>(options.n_is_centre ? n / options.centre_share : n);
    const double value = (on ? 1 : -1) * contrast(places[i], centre, whole, layer == blue_yellow,
                                                  options.s_in_centre, cone_values, types);
    cells[i] = options.as_byte ? std::clamp(std::floor(128 + value / 2), 0.0, 255.0) : value;
  }
}

}  // namespace retina::testing
