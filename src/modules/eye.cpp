#include "core/limits.hpp"
#include "modules/gaze_path.hpp"
#include "modules/module.hpp"

namespace retina {
namespace {

Circuit make(const ModuleSetup& setup) {
  GazePath path(setup.parameters, setup.input.grid, setup.clock, setup.seed);
  return make_window(setup.input, setup.layout, setup.parameters.integer("zoom"),
                     [path](int trial, Step step) mutable { return path.corner_at(trial, step); });
}

void check(const Parameters& p, Diagnostics& diagnostics) {
  if (!p.given("saccade_amplitude")) {
    p.warn_unused({"saccade_amplitude_sd", "saccade_interval", "saccade_interval_sd",
                   "saccade_duration", "saccade_duration_sd", "saccade_scatter"},
                  "without 'saccade_amplitude'", diagnostics);
  }
  if (!p.given("drift")) p.warn_unused({"drift_tau"}, "without 'drift'", diagnostics);
}

Parameter amount(const char* name, const char* meaning, const char* unit, const char* fallback) {
  return {
      .name = name, .meaning = meaning, .unit = unit, .range = not_negative, .fallback = fallback};
}

}  // namespace

ModuleType eye() {
  return {
      {.name = "Eye",
       .summary = "A window on its input, moved by microsaccades and drift. Eyes with the same "
                  "parameters move alike.",
       .equation =
           "the window is 2 (x - b) by 2 (y - b) pixels, rounded down; it moves only within the "
           "input, and is 0 where it is larger\n"
           "b = 2 saccade_amplitude + 4 drift, in pixels\n"
           "a saccade follows each interval, aims home, lasts a step more than its duration, and "
           "moves by whole pixels\n"
           "drift is an Ornstein-Uhlenbeck walk on each axis, and is interpolated between pixels",
       .parameters = {{.name = "zoom",
                       .meaning = "first repeats each pixel so many times",
                       .kind = Kind::integer,
                       .range = {1, limits::frame_side},
                       .fallback = "1"},
                      {.name = "x",
                       .meaning = "the point of fixation; left out, the middle",
                       .unit = "pixels",
                       .range = positive},
                      {.name = "y", .meaning = "likewise", .unit = "pixels", .range = positive},
                      amount("saccade_amplitude", "mean length; left out, there are no saccades",
                             "degrees", ""),
                      amount("saccade_amplitude_sd", "its standard deviation", "degrees", "0"),
                      amount("saccade_interval", "mean rest between saccades", "ms", "200"),
                      amount("saccade_interval_sd", "its standard deviation", "ms", "0"),
                      amount("saccade_duration", "mean time of flight", "ms", "20"),
                      amount("saccade_duration_sd", "its standard deviation", "ms", "0"),
                      amount("saccade_scatter", "the direction is off by up to this, uniformly",
                             "pi", "0.3"),
                      amount("drift", "standard deviation of the slow walk", "degrees", "0"),
                      {.name = "drift_tau",
                       .meaning = "its correlation time",
                       .unit = "ms",
                       .range = positive,
                       .fallback = "500"}},
       .check = check,
       .grid =
           [](const GridSetup& setup) { return GazePath::window(setup.parameters, setup.input); }},
      make};
}

}  // namespace retina
