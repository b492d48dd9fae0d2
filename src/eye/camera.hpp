#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/grid.hpp"

namespace retina {

constexpr double radians_per_degree = std::numbers::pi / 180;

/// A pinhole camera. Angles are in degrees from its axis, and pixels count from the frame's corner.
struct Camera {
  int width;
  int height;
  double focal;  ///< In pixels.

  static Camera with_field(int width, int height, double horizontal_degrees) {
    return {width, height, width / (2 * std::tan(horizontal_degrees / 2 * radians_per_degree))};
  }

  /// Of a point so many pixels from the middle.
  [[nodiscard]] double eccentricity(double pixels) const {
    return std::atan(pixels / focal) / radians_per_degree;
  }
  [[nodiscard]] double corner_eccentricity() const {
    return eccentricity(std::hypot(width, height) / 2);
  }

  /// Per square degree.
  [[nodiscard]] double pixel_density(double degrees) const {
    return std::pow(focal * radians_per_degree, 2) /
           std::pow(std::cos(degrees * radians_per_degree), 3);
  }

  [[nodiscard]] Site site_of(Site pixel) const;
  [[nodiscard]] bool sees(Site pixel) const {
    return pixel.x >= 0 && pixel.y >= 0 && pixel.x < width && pixel.y < height;
  }

  bool operator==(const Camera&) const = default;
};

/// What an eye at the pinhole sees once it has turned to a site, without torsion (Listing's law).
class View {
 public:
  View(const Camera& camera, Site gaze);

  /// The pixel in the direction (u, v, 1) of the eye. Behind the camera, it is far off the frame.
  [[nodiscard]] Site pixel_along(double u, double v) const {
    const double scale = camera_.focal / std::max(turn_[6] * u + turn_[7] * v + turn_[8], 1e-9);
    return {camera_.width / 2.0 + scale * (turn_[0] * u + turn_[1] * v + turn_[2]),
            camera_.height / 2.0 + scale * (turn_[3] * u + turn_[4] * v + turn_[5])};
  }

  /// Of a site in the eye's own field.
  [[nodiscard]] Site pixel_of(Site site) const;

 private:
  Camera camera_;
  std::array<double, 9> turn_;  ///< A rotation matrix, row by row.
};

}  // namespace retina
