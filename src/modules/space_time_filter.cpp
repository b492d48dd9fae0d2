#include <fmt/core.h>

#include <numeric>

#include "core/limits.hpp"
#include "modules/blur_limit.hpp"
#include "modules/space_time_kernel.hpp"

namespace retina {
namespace {

/// t^n exp(-t/tau), with taps that sum to 1.
std::vector<double> lobe(double tau, double order, int taps, double tap_ms) {
  std::vector<double> course(taps);
  for (int tap = 0; tap < taps; ++tap)
    course[tap] = (order > 0 ? order * std::log(tap * tap_ms) : 0) - tap * tap_ms / tau;
  const double peak = std::ranges::max(course);
  for (double& weight : course) weight = taps > 1 ? std::exp(weight - peak) : 1;
  const double sum = std::reduce(course.begin(), course.end());
  for (double& weight : course) weight /= sum;
  return course;
}

std::vector<double> biphasic_course(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  if (!p.given("tau")) return {1};
  const double order = p.number("n");
  const double tap_ms = p.number_or("tap_spacing", setup.clock.dt);
  const double duration = (order + 1 + 7 * std::sqrt(order + 1)) *
                          std::max(p.number("tau"), p.number_or("slow_tau", 0));
  const double taps = p.number_or("taps", std::ceil(duration / tap_ms) + 1);
  tap_steps(setup, taps);
  std::vector<double> course = lobe(p.number("tau"), order, static_cast<int>(taps), tap_ms);
  if (p.given("slow_tau")) {
    const std::vector<double> slow =
        lobe(p.number("slow_tau"), order, static_cast<int>(taps), tap_ms);
    for (std::size_t tap = 0; tap < course.size(); ++tap)
      course[tap] -= p.number("slow_weight") * slow[tap];
  }
  return course;
}

SpaceTimeKernel from_formula(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const auto gaussian = [&](const char* name, double sum) {
    const double sigma = p.number(name) * setup.input.grid.cells_per_degree;
    check_blur_width(sigma, p);
    return gaussian_term(sigma, gaussian_extent(sigma), sum);
  };
  Footprint footprint{{gaussian("sigma", 1)}};
  if (p.given("surround_sigma"))
    footprint.terms.push_back(gaussian("surround_sigma", -p.number("surround_weight")));
  return {{{biphasic_course(setup), footprint}}};
}

SpaceTimeKernel from_file(const ModuleSetup& setup) {
  constexpr int most_parts = 8;
  const NumberArray array = read_weights(setup);
  const std::size_t axes = array.shape.size();
  if (axes < 1 || axes > 3)
    throw InputError(
        fmt::format("this array has {} axes; a kernel is shaped (tap), (y, x) or (tap, y, x)",
                    axes),
        setup.parameters.where("file"));
  const int taps = axes == 2 ? 1 : array.shape[0];
  const int width = axes == 1 ? 1 : array.shape.back();
  const int size = static_cast<int>(array.values.size()) / taps;
  tap_steps(setup, taps);
  SpaceTimeKernel kernel;
  if (const auto terms = outer_products(array.values, size, std::min(most_parts, (taps + 1) / 2),
                                        array.rounding)) {
    for (const auto& [course, plane] : *terms)
      kernel.parts.push_back({course.weights, footprint_of(plane.weights, width, array.rounding)});
    return kernel;
  }
  for (int tap = 0; tap < taps; ++tap) {
    kernel.parts.push_back(
        {std::vector<double>(tap + 1),
         footprint_of(std::span(array.values).subspan(tap * size, size), width, array.rounding)});
    kernel.parts.back().course[tap] = 1;
  }
  return kernel;
}

Circuit make(const ModuleSetup& setup) {
  SpaceTimeKernel kernel = setup.parameters.given("file") ? from_file(setup) : from_formula(setup);
  for (SpaceTimeKernel::Part& part : kernel.parts) {
    for (double& weight : part.course) weight *= setup.parameters.number("gain");
  }
  return space_time_circuit(setup, kernel);
}

void check(const Parameters& p, Diagnostics& diagnostics) {
  if (p.given("file")) {
    return p.warn_unused({"sigma", "surround_sigma", "surround_weight", "tau", "slow_tau",
                          "slow_weight", "n", "taps"},
                         "beside 'file'", diagnostics);
  }
  if (!p.given("surround_sigma"))
    p.warn_unused({"surround_weight"}, "without 'surround_sigma'", diagnostics);
  if (!p.given("slow_tau")) p.warn_unused({"slow_weight"}, "without 'slow_tau'", diagnostics);
  if (!p.given("tau"))
    p.warn_unused({"slow_tau", "n", "taps", "tap_spacing"}, "without 'tau'", diagnostics);
}

}  // namespace

ModuleType space_time_filter() {
  const std::vector<Parameter> own{
      {.name = "sigma",
       .meaning = "standard deviation of the centre",
       .unit = "degrees",
       .range = not_negative,
       .fallback = "0"},
      {.name = "surround_sigma",
       .meaning = "left out, there is no surround",
       .unit = "degrees",
       .range = not_negative},
      {.name = "surround_weight", .meaning = "relative to the centre", .fallback = "1"},
      {.name = "tau",
       .meaning = "of the first lobe; left out, there is one tap",
       .unit = "ms",
       .range = positive},
      {.name = "slow_tau",
       .meaning = "of the second lobe; left out, there is none",
       .unit = "ms",
       .range = positive},
      {.name = "slow_weight", .meaning = "relative to the first", .fallback = "1"},
      {.name = "n",
       .meaning = "order of the lobes",
       .range = {0, limits::filter_order},
       .fallback = "3"},
      {.name = "taps",
       .meaning = "left out, until the lobes have died away",
       .kind = Kind::integer,
       .range = at_least_one},
      {.name = "tap_spacing",
       .meaning = "a whole number of steps; left out, one",
       .unit = "ms",
       .range = positive},
      {.name = "file",
       .meaning = "K from a .npy file, shaped (tap), (y, x) or (tap, y, x), with the cell at "
                  "(width/2, height/2)",
       .kind = Kind::text},
      {.name = "gain", .meaning = "multiplies K; -1 makes an OFF cell", .fallback = "1"}};
  return {
      {.name = "SpaceTimeFilter",
       .summary = "A kernel over space and time, from a formula or a file. Edges are continued, "
                  "and the input before step 0 is the initial value.",
       .equation =
           "y(p, t) = gain sum over taps k and offsets d of K[k, d] x(p + d, t - k tap_spacing)\n"
           "K = (g(sigma) - surround_weight g(surround_sigma)) (a(tau) - slow_weight a(slow_tau))\n"
           "g is a Gaussian out to 5 sigma, and a(T) = t^n exp(-t/T); each is scaled to sum to 1",
       .parameters = own + lattice_parameters(),
       .check = check,
       .grid = lattice},
      make};
}

}  // namespace retina
