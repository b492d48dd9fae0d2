#include <numbers>

#include "stimuli/pattern.hpp"

namespace retina {
namespace {

class Spot final : public Pattern {
 public:
  explicit Spot(const StimulusSetup& setup) : Spot(setup, setup.parameters()) {}

 private:
  Spot(const StimulusSetup& setup, const Parameters& p)
      : Pattern(setup, p.number("frequency")),
        radians_per_ms_(2 * std::numbers::pi * p.number("frequency") / 1000) {
    const Site centre{p.number("x"), p.number("y")};
    const double outer = p.number("radius");
    const double inner = p.number_or("inner_radius", -HUGE_VAL);
    if (inner >= outer)
      throw InputError("'inner_radius' must be below 'radius'", p.where("inner_radius"));
    shape_ = painted([&](Site site) {
      const double distance = std::hypot(site.x - centre.x, site.y - centre.y);
      return cover(outer - distance) - cover(inner - distance);
    });
  }

  Frame pattern(int /*trial*/, double time) override {
    Frame frame;
    frame.add(shape_, 0, radians_per_ms_ == 0 ? 1 : std::sin(radians_per_ms_ * time));
    return frame;
  }

  double radians_per_ms_;
  Picture shape_;
};

}  // namespace

StimulusType spot() {
  return {Pattern::declaration(
              "spot",
              "A spot or an annulus, flashed or flickering. Its edges are ramps one pixel wide.",
              "m = 1 between the radii, or sin(2 pi frequency t) there",
              std::vector<Parameter>{{.name = "radius",
                                      .meaning = "of the outer edge",
                                      .unit = "degrees",
                                      .range = positive,
                                      .required = true},
                                     {.name = "inner_radius",
                                      .meaning = "makes it an annulus",
                                      .unit = "degrees",
                                      .range = positive},
                                     {.name = "frequency",
                                      .meaning = "0 holds it steady",
                                      .unit = "Hz",
                                      .range = not_negative,
                                      .fallback = "0"}} +
                  centre_parameters()),
          make_stimulus<Spot>};
}

}  // namespace retina
