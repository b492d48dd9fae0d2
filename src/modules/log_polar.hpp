#pragma once

#include <algorithm>
#include <vector>

#include "model/parameters.hpp"

namespace retina {

/// A retina whose scale grows linearly outside the fovea.
struct LogPolar {
  double fovea;   ///< R0, in degrees.
  double growth;  ///< K, per degree.

  explicit LogPolar(const Parameters& p) : fovea(p.number("R0")), growth(p.number_or("K", 0)) {}

  /// Relative to the fovea's, along one axis.
  [[nodiscard]] double density(double eccentricity) const {
    return 1 / (1 + growth * std::max(eccentricity - fovea, 0.0));
  }

  static std::vector<Parameter> parameters() {
    return {{.name = "K",
             .meaning = "growth of the scale outside the fovea; left out, it is uniform",
             .unit = "1/degree",
             .range = not_negative},
            {.name = "R0",
             .meaning = "radius of the fovea",
             .unit = "degrees",
             .range = not_negative,
             .fallback = "1"}};
  }
};

}  // namespace retina
