#include <fmt/core.h>

#include <numbers>

#include "core/limits.hpp"
#include "modules/space_time_kernel.hpp"

namespace retina {
namespace {

double time_course(double t) {
  const auto lobe = [t](double c, double n) {
    return std::pow(c * (t + 6) / n, n) * std::exp(n - c * (t + 6));
  };
  return 1.05 * lobe(0.14, 7) - 0.7 * lobe(0.12, 8);
}

Circuit make(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const double per_degree = setup.input.grid.cells_per_degree;
  const double cells = std::round(p.number("size") * per_degree);
  if (cells < 1 || cells > limits::frame_side)
    throw InputError(fmt::format("'size' comes to {:g} cells; it must be from 1 to {}", cells,
                                 limits::frame_side),
                     p.where("size"));
  Footprint footprint;
  for (const auto& [name, weight] : {std::pair{"center_width", 17}, {"surround_width", -16}}) {
    const double width = p.number(name);
    const Profile across =
        gaussian_profile(width * per_degree / std::numbers::sqrt2, static_cast<int>(cells));
    footprint.terms.push_back({across, across});
    for (double& each : footprint.terms.back().down.weights) each *= weight / (width * width);
  }
  const double tap_ms = p.number("tap_spacing");
  const double gain =
      p.number("gain") * (p.flag("integrate") ? tap_ms / (per_degree * per_degree) : 1);
  tap_steps(setup, p.number("taps"));
  std::vector<double> course(p.integer("taps"));
  for (int tap = 0; tap < std::ssize(course); ++tap) course[tap] = gain * time_course(tap * tap_ms);
  return space_time_circuit(setup, {{{course, footprint}}});
}

}  // namespace

ModuleType lgn_filter() {
  const std::vector<Parameter> own{
      {.name = "center_width",
       .meaning = "wc",
       .unit = "degrees",
       .range = positive,
       .fallback = "3"},
      {.name = "surround_width",
       .meaning = "ws",
       .unit = "degrees",
       .range = positive,
       .fallback = "15"},
      {.name = "size",
       .meaning = "side of the kernel's square",
       .unit = "degrees",
       .range = positive,
       .fallback = "20"},
      {.name = "taps",
       .meaning = "from t = 0",
       .kind = Kind::integer,
       .range = at_least_one,
       .fallback = "25"},
      {.name = "tap_spacing",
       .meaning = "a whole number of steps",
       .unit = "ms",
       .range = positive,
       .fallback = "5"},
      {.name = "gain", .meaning = "multiplies K; -1 makes an OFF cell", .fallback = "1"},
      {.name = "integrate",
       .meaning =
           "multiplies K by tap_spacing and a pixel's area, so that resolution does not matter",
       .kind = Kind::flag,
       .fallback = "False"}};
  return {
      {.name = "LgnFilter",
       .summary = "A SpaceTimeFilter with the kernel of an LGN cell.",
       .equation =
           "K = gain T(t) (17/wc^2 exp(-r^2/wc^2) - 16/ws^2 exp(-r^2/ws^2))\n"
           "T(t) = 1.05 P(0.14, 7) - 0.7 P(0.12, 8),  P(c, n) = (c (t + 6)/n)^n exp(n - c (t + 6))",
       .parameters = own + lattice_parameters(),
       .grid = lattice},
      make};
}

}  // namespace retina
