#include "kernels/recursive_blur.hpp"
#include "modules/blur_limit.hpp"
#include "modules/footprints.hpp"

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

bool is_sampled(const Parameters& p) { return p.text("method") == "sampled"; }
bool is_variant(const Parameters& p) { return p.flag("spaceVariantSigma") && !is_sampled(p); }

Circuit make(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const Grid& grid = setup.layout.grid;
  const double central = p.number("sigma") * grid.cells_per_degree;
  const double growth = is_variant(p) ? p.number("K") : 0;
  const double fovea = p.number("R0");
  const auto width_at = [&](double pixels) {
    return central * (1 + growth * std::max(pixels / grid.cells_per_degree - fovea, 0.0));
  };
  const double widest = width_at(std::hypot(grid.centre_x(), grid.centre_y()));
  check_blur_width(widest, p);
  if (is_sampled(p))
    return make_correlation(setup.input, setup.layout,
                            {{gaussian_term(central, gaussian_extent(central), 1)}},
                            Beyond::continued);
  if (widest == central) return make_recursive_blur(setup.layout, gaussian_feedback(central));
  return make_radial_blur(setup.layout,
                          [&](double pixels) { return gaussian_feedback(width_at(pixels)); });
}

void check(const Parameters& p, Diagnostics& diagnostics) {
  if (is_sampled(p) && p.given("spaceVariantSigma") && p.flag("spaceVariantSigma"))
    diagnostics.error(p.where("spaceVariantSigma"), "a 'sampled' Gaussian has one width");
  if (!is_variant(p))
    p.warn_unused({"K", "R0"},
                  is_sampled(p) ? "on a 'sampled' Gaussian" : "while 'spaceVariantSigma' is False",
                  diagnostics);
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
                           .aliases = {"RO"}},
                          {.name = "method",
                           .meaning = "'sampled' is a true Gaussian of one width, out to 5 sigma, "
                                      "and costs more the wider it is",
                           .kind = Kind::text,
                           .fallback = "recursive",
                           .choices = {"recursive", "sampled"}}},
           .check = check},
          make};
}

}  // namespace retina
