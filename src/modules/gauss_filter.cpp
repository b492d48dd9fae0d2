#include "kernels/recursive_blur.hpp"
#include "modules/blur_limit.hpp"
#include "modules/module.hpp"

namespace retina {
namespace {

/// Young and van Vliet (1995), for a deviation of s pixels. Below about 0.3, q is negative and the
/// filter sharpens slightly, as COREM's does.
Feedback gaussian_feedback(double s) {
  const double q = s < 2.5 ? 3.97156 - 4.14554 * std::sqrt(1 - 0.26891 * s) : 0.98711 * s - 0.96330;
  const double q2 = q * q;
  const double q3 = q2 * q;
  const double b0 = 1.57825 + 2.44413 * q + 1.4281 * q2 + 0.422205 * q3;
  return {(2.44413 * q + 2.85619 * q2 + 1.26661 * q3) / b0, -(1.4281 * q2 + 1.26661 * q3) / b0,
          0.422205 * q3 / b0};
}

Chain make(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const Grid& grid = setup.layout.grid;
  const double central = p.number("sigma") * grid.cells_per_degree;
  const double growth = p.flag("spaceVariantSigma") ? p.number("K") : 0;
  const double fovea = p.number("R0");
  const auto width_at = [&](double pixels) {
    return central * (1 + growth * std::max(pixels / grid.cells_per_degree - fovea, 0.0));
  };
  const double widest = width_at(std::hypot(grid.centre_x(), grid.centre_y()));
  check_blur_width(widest, p);
  if (widest == central) return make_recursive_blur(setup.layout, gaussian_feedback(central));
  return make_radial_blur(setup.layout,
                          [&](double pixels) { return gaussian_feedback(width_at(pixels)); });
}

void check(const Parameters& p, Diagnostics& diagnostics) {
  if (!p.flag("spaceVariantSigma"))
    p.warn_unused({"K", "R0"}, "while 'spaceVariantSigma' is False", diagnostics);
}

}  // namespace

ModuleType gauss_filter() {
  return {{.name = "GaussFilter",
           .summary = "A Gaussian blur, by the recursive filter of Young and van Vliet (1995). "
                      "Edges are continued.",
           .equation =
               "width = sigma (1 + K max(r - R0, 0)),  r degrees from pixel (width/2, height/2)",
           .parameters = {{.name = "sigma",
                           .meaning = "standard deviation",
                           .unit = "degrees",
                           .range = not_negative,
                           .fallback = "0.3"},
                          {.name = "spaceVariantSigma",
                           .meaning = "whether the width grows with eccentricity",
                           .kind = Kind::flag,
                           .fallback = "True"},
                          {.name = "K",
                           .meaning = "growth of the width",
                           .unit = "1/degree",
                           .range = not_negative,
                           .fallback = "0.2"},
                          {.name = "R0",
                           .meaning = "radius of the uniform centre",
                           .unit = "degrees",
                           .range = not_negative,
                           .fallback = "5",
                           .aliases = {"RO"}}},
           .check = check},
          make};
}

}  // namespace retina
