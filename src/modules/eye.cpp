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
       .parameters =
           std::vector<Parameter>{
               {.name = "zoom",
                .meaning = "first repeats each pixel so many times",
                .kind = Kind::integer,
                .range = {1, limits::frame_side},
                .fallback = "1"},
               {.name = "x",
                .meaning = "the point of fixation; left out, the middle",
                .unit = "pixels",
                .range = positive},
               {.name = "y", .meaning = "likewise", .unit = "pixels", .range = positive},
           } +
           EyeMovements::parameters(),
       .check = EyeMovements::check,
       .grid =
           [](const GridSetup& setup) { return GazePath::window(setup.parameters, setup.input); }},
      make};
}

}  // namespace retina
