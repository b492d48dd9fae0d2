#pragma once

#include <optional>
#include <span>
#include <vector>

namespace retina {

/// The product of a time course and a map that is nearest to an array shaped (tap, pixel).
struct SeparatedField {
  std::vector<double> course;
  std::vector<double> map;  ///< Its largest entry in size is 1, or all are 0.
};

SeparatedField separate(std::span<const double> field, std::size_t pixels);

/// A Gaussian on a level background. Lengths are in pixels.
struct GaussianFit {
  double x;
  double y;
  double major_sigma;
  double minor_sigma;
  double angle;      ///< Of the major axis, from x towards y: -pi/2 to pi/2.
  double explained;  ///< The share of the map's variance.
};

/// By least squares, starting from the highest pixel. Nothing for a level map.
std::optional<GaussianFit> fit_gaussian(std::span<const double> map, int width);

}  // namespace retina
