#include "stimuli/pattern.hpp"

namespace retina {
namespace {

class ExpandingDisc final : public Pattern {
 public:
  explicit ExpandingDisc(const StimulusSetup& setup) : ExpandingDisc(setup, setup.parameters()) {}

 private:
  ExpandingDisc(const StimulusSetup& setup, const Parameters& p)
      : Pattern(setup),
        centre_{p.number("x"), p.number("y")},
        heading_(p),
        radius_(p.number("radius")),
        growth_(p.number("growth")),
        speed_(p.number("speed")),
        deepening_(p.number("deepening")) {}

  Frame pattern(int /*trial*/, double time) override {
    const double seconds = time / 1000;
    const double radius = radius_ + growth_ * seconds;
    const bool changes_shape = growth_ != 0 || speed_ != 0;
    return showing(changes_shape ? clock().step_at(time) : 0, 1 + deepening_ * seconds, [&] {
      return painted([&](Site site) {
        const Site offset{site.x - centre_.x, site.y - centre_.y};
        const double along = heading_.along(offset) - speed_ * seconds;
        const double across = heading_.across(offset);
        return cover(radius - std::sqrt(along * along + across * across));
      });
    });
  }

  Site centre_;
  Heading heading_;
  double radius_;
  double growth_;
  double speed_;
  double deepening_;
};

}  // namespace

StimulusType expanding_disc() {
  return {
      Pattern::declaration(
          "expandingDisc",
          "A disc that grows, shrinks, slides or deepens. Its edge is a ramp one pixel wide.",
          "m = 1 + deepening t within radius + growth t of a centre that has moved by speed t",
          std::vector<Parameter>{
              {.name = "radius",
               .meaning = "at the start",
               .unit = "degrees",
               .range = not_negative,
               .required = true},
              {.name = "growth", .meaning = "of the radius", .unit = "degrees/s", .fallback = "0"},
              {.name = "speed", .meaning = "of the centre", .unit = "degrees/s", .fallback = "0"},
              Heading::parameter("of that motion"),
              {.name = "deepening",
               .meaning = "growth of the contrast, as a share",
               .unit = "1/s",
               .fallback = "0"}} +
              centre_parameters()),
      make_stimulus<ExpandingDisc>};
}

}  // namespace retina
