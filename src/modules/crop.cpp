#include <fmt/core.h>

#include "kernels/arithmetic.hpp"
#include "kernels/window.hpp"
#include "modules/fitting.hpp"
#include "modules/module.hpp"

namespace retina {
namespace {

Grid grid(const GridSetup& setup) {
  const Parameters& p = setup.parameters;
  const Grid& input = setup.input;
  const int margin = p.integer("margin");
  if (std::min(input.width, input.height) < margin) {
    setup.diagnostics.warn(p.where("margin"),
                           fmt::format("the frame of {} x {} pixels is smaller than the filters' "
                                       "margin of {}, so its edges affect every cell",
                                       input.width, input.height, margin));
  }
  const Region usable = usable_part(input, p);
  const auto pixels = [&](const char* name, int most) {
    return static_cast<int>(std::round(
        input.cells_per_degree * fitted_size(p.number_or(name, 0), most, input.cells_per_degree)));
  };
  const int disc =
      p.given("diameter") ? pixels("diameter", std::min(usable.width, usable.height)) : 0;
  const auto side = [&](const char* name, int most, int whole) {
    const int box = p.given(name) || !p.given("diameter") ? pixels(name, most) : 0;
    return static_cast<int>(
        std::clamp<std::int64_t>(std::int64_t{std::max(box, disc)} + margin - 1, 1, whole));
  };
  return {side("width", usable.width, input.width), side("height", usable.height, input.height),
          input.cells_per_degree};
}

Circuit make(const ModuleSetup& setup) {
  const Grid& whole = setup.input.grid;
  const Grid& part = setup.layout.grid;
  if (part == whole) return make_sum(setup.precision(), "+", 1);
  const Corner corner{std::floor((whole.width - part.width) / 2.0),
                      std::floor((whole.height - part.height) / 2.0)};
  return make_window(setup.input, setup.layout, 1,
                     [corner](int /*trial*/, Step /*step*/) { return corner; });
}

}  // namespace

ModuleType crop() {
  const auto size = [](const char* name, const char* meaning) {
    return Parameter{.name = name, .meaning = meaning, .unit = "degrees", .range = not_negative};
  };
  return {{.name = "Crop",
           .summary = "The middle of a layer: what holds a box, a disc or both, and a margin. A "
                      "size of 0 is as large as fits.",
           .parameters = {size("width", "of the box; with no diameter either, 0"),
                          size("height", "of the box; with no diameter either, 0"),
                          size("diameter", "of the disc"), margin_parameter()},
           .grid = grid},
          make};
}

}  // namespace retina
