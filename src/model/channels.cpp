#include "model/channels.hpp"

#include <algorithm>

namespace retina {
namespace {

using Weights = std::array<double, 3>;

Weights mix(const Weights& shares, const std::array<Weights, 3>& rows) {
  Weights sum{};
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t colour = 0; colour < 3; ++colour)
      sum[colour] += shares[row] * rows[row][colour];
  }
  return sum;
}

/// L, M and S from R, G and B by the Hunt-Pointer-Estevez transform. COREM exchanges red with blue
/// and L with S, and published models were fitted that way.
std::array<Weights, 3> cone_weights(ColourModel model) {
  const std::array<Weights, 3> xyz{{{0.4124564, 0.3575761, 0.1804375},
                                    {0.2126729, 0.7151522, 0.0721750},
                                    {0.0193339, 0.1191920, 0.9503041}}};
  std::array<Weights, 3> cones{mix({0.38971, 0.68898, -0.07868}, xyz),
                               mix({-0.22981, 1.1834, 0.04641}, xyz), xyz[2]};
  if (model == ColourModel::corem) {
    std::ranges::reverse(cones);
    for (Weights& cone : cones) std::ranges::reverse(cone);
  }
  return cones;
}

}  // namespace

const std::vector<std::string>& built_in_sources() {
  static const std::vector<std::string> ids{
      "L_cones",     "M_cones",       "S_cones",      "rods",
      "red_channel", "green_channel", "blue_channel", std::string(zeros_id)};
  return ids;
}

std::optional<Channel> find_channel(std::string_view id, ColourModel model) {
  const std::array<Weights, 3> primaries{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (std::size_t colour = 0; colour < 3; ++colour) {
    if (id == input_colour_ids[colour]) return Channel{.weights = primaries[colour], .shown = true};
  }
  const std::vector<std::string>& ids = built_in_sources();
  const auto found = std::ranges::find(ids, id);
  if (found == ids.end()) return std::nullopt;
  const std::array<Weights, 3> cones = cone_weights(model);
  const Weights rods = mix({1.0 / 3, 1.0 / 3, 1.0 / 3}, cones);
  const std::array weights{cones[0],     cones[1],     cones[2],     rods,
                           primaries[0], primaries[1], primaries[2], Weights{}};
  return Channel{.weights = weights.at(found - ids.begin())};
}

}  // namespace retina
