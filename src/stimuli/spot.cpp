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
        radians_per_ms_(2 * std::numbers::pi * p.number("frequency") / 1000),
        centre_{p.number("x"), p.number("y")},
        outer_(p.number("radius")),
        inner_(p.number_or("inner_radius", -HUGE_VAL)) {
    if (inner_ >= outer_)
      throw InputError("'inner_radius' must be below 'radius'", p.where("inner_radius"));
  }

  Frame pattern(int /*trial*/, double time) override {
    return showing(0, radians_per_ms_ == 0 ? 1 : std::sin(radians_per_ms_ * time), [&] {
      return painted([&](Site site) {
        const double distance = std::hypot(site.x - centre_.x, site.y - centre_.y);
        return cover(outer_ - distance) - cover(inner_ - distance);
      });
    });
  }

  double radians_per_ms_;
  Site centre_;
  double outer_;
  double inner_;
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
