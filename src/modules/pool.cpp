#include <fmt/core.h>

#include "modules/footprints.hpp"

namespace retina {
namespace {

Footprint ring(const Parameters& p, const Grid& input) {
  constexpr double slack = 1e-9;
  const double outer = p.number("radius") * input.cells_per_degree + slack;
  const double inner = p.number("inner_radius") * input.cells_per_degree - slack;
  const auto reach_x = static_cast<int>(std::min<double>(outer, input.width - 1));
  const auto reach_y = static_cast<int>(std::min<double>(outer, input.height - 1));
  std::vector<double> weights;
  for (int y = -reach_y; y <= reach_y; ++y) {
    for (int x = -reach_x; x <= reach_x; ++x)
      weights.push_back(inner <= std::hypot(x, y) && std::hypot(x, y) <= outer ? 1 : 0);
  }
  if (std::ranges::max(weights) == 0)
    throw InputError("no cell of the input lies between 'inner_radius' and 'radius'",
                     p.where("radius"));
  return footprint_of(weights, 2 * reach_x + 1, 0);
}

Circuit make(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const Grid& input = setup.input.grid;
  if (p.given("file")) {
    const NumberArray array = read_weights(setup);
    if (array.shape.size() != 2)
      throw InputError(
          fmt::format("this array has {} axes; weights are shaped (y, x)", array.shape.size()),
          p.where("file"));
    return make_correlation(setup.input, setup.layout,
                            footprint_of(array.values, array.shape[1], array.rounding),
                            Beyond::zero);
  }
  if (p.given("radius"))
    return make_correlation(setup.input, setup.layout, ring(p, input), Beyond::left_out);
  const double sigma = p.number("sigma") * input.cells_per_degree;
  const int extent = gaussian_extent(std::min(sigma, std::max(input.width, input.height) / 5.0));
  return make_correlation(setup.input, setup.layout, {{gaussian_term(sigma, extent, 1)}},
                          Beyond::left_out);
}

void check(const Parameters& p, Diagnostics& diagnostics) {
  constexpr std::array shapes{"sigma", "radius", "file"};
  if (std::ranges::count_if(shapes, [&](const char* name) { return p.given(name); }) != 1)
    diagnostics.error(p.where(), "a Pool needs one of 'sigma', 'radius' and 'file'");
  if (!p.given("radius")) p.warn_unused({"inner_radius"}, "without 'radius'", diagnostics);
}

}  // namespace

ModuleType pool() {
  const std::vector<Parameter> own{
      {.name = "sigma",
       .meaning = "Gaussian weights, out to 5 sigma",
       .unit = "degrees",
       .range = positive},
      {.name = "radius",
       .meaning = "equal weights, up to and at this distance",
       .unit = "degrees",
       .range = not_negative},
      {.name = "inner_radius",
       .meaning = "and from this one on, for an annulus",
       .unit = "degrees",
       .range = not_negative,
       .fallback = "0"},
      {.name = "file",
       .meaning = "weights from a .npy file, shaped (y, x), with the cell at (width/2, height/2)",
       .kind = Kind::text}};
  return {{.name = "Pool",
           .summary = "A weighted sum of the cells around, on a grid that may be coarser.",
           .equation = "y(p) = sum over the input's cells q of w(q - p) x(q)\n"
                       "each cell's weights are scaled to sum to 1, unless they come from a file",
           .parameters = own + lattice_parameters(),
           .check = check,
           .grid = lattice},
          make};
}

}  // namespace retina
