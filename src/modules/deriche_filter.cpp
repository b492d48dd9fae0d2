#include "modules/deriche_filter.hpp"

#include "kernels/arithmetic.hpp"
#include "kernels/deriche_blur.hpp"
#include "modules/blur_limit.hpp"
#include "modules/log_polar.hpp"

namespace retina {

std::vector<Parameter> deriche_parameters() {
  const std::vector<Parameter> own{
      {.name = "sigma",
       .meaning = "nominal width; the standard deviation tends to 1.18 sigma",
       .unit = "degrees",
       .range = not_negative,
       .required = true},
      {.name = "form",
       .meaning = "with K: VirtualRetina's is lopsided and has false edges",
       .kind = Kind::text,
       .fallback = "VirtualRetina",
       .choices = {"VirtualRetina", "corrected"}}};
  return own + LogPolar::parameters();
}

void check_deriche(const Parameters& parameters, Diagnostics& diagnostics) {
  if (!parameters.given("K")) parameters.warn_unused({"R0", "form"}, "without 'K'", diagnostics);
}

// VirtualRetina rounds its constant, and a uniform width, to single precision.
Circuit deriche_circuit(const ModuleSetup& setup, double sigma) {
  constexpr double unit_decay = 1.695F;
  constexpr float narrowest = 0.1F;
  const Parameters& p = setup.parameters;
  const Grid& grid = setup.layout.grid;
  const LogPolar scheme(p);
  const double pixels = sigma * grid.cells_per_degree;
  const auto width_at = [&](double radius) {
    return pixels / scheme.density(radius / grid.cells_per_degree);
  };
  check_blur_width(width_at(std::hypot(grid.centre_x(), grid.centre_y())), p);
  if (p.given("K") && sigma > 0) {
    return make_radial_deriche_blur(
        setup.layout, [&](double radius) { return unit_decay / width_at(radius); },
        p.text("form") == "corrected");
  }
  if (static_cast<float>(pixels) < narrowest) return make_sum(setup.precision(), "+", 1);
  return make_deriche_blur(setup.layout, unit_decay / static_cast<float>(pixels));
}

ModuleType deriche_filter() {
  return {
      {.name = "DericheFilter",
       .summary = "VirtualRetina's blur, along the rows and then the columns. Edges are continued.",
       .equation = "kernel = k (1 + a |i|) exp(-a |i|), of sum 1,  a = 1.695/width\n"
                   "width = sigma (1 + K max(r - R0, 0)) in pixels,  r degrees from the middle of "
                   "the layer\n"
                   "without K, a width below 0.1 pixels does nothing",
       .parameters = deriche_parameters(),
       .check = check_deriche},
      [](const ModuleSetup& setup) {
        return deriche_circuit(setup, setup.parameters.number("sigma"));
      }};
}

}  // namespace retina
