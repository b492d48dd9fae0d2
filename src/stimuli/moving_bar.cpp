#include "stimuli/pattern.hpp"

namespace retina {
namespace {

class MovingBar final : public Pattern {
 public:
  explicit MovingBar(const StimulusSetup& setup) : MovingBar(setup, setup.parameters()) {}

 private:
  MovingBar(const StimulusSetup& setup, const Parameters& p)
      : Pattern(setup),
        heading_(p),
        thickness_(p.number("thickness")),
        length_(p.number_or("length", HUGE_VAL)),
        speed_(p.number("speed")),
        from_(p.number_or(
            "from", -((std::hypot(grid().width, grid().height) + 1) / grid().cells_per_degree +
                      thickness_) /
                        2)) {}

  Frame pattern(int /*trial*/, double time) override {
    const double middle = from_ + speed_ * time / 1000;
    const auto within = [&](double offset, double size) {
      return cover(size / 2 - offset) - cover(-size / 2 - offset);
    };
    return showing(clock().step_at(time), 1, [&] {
      return painted([&](Site site) {
        return within(heading_.along(site) - middle, thickness_) *
               within(heading_.across(site), length_);
      });
    });
  }

  Heading heading_;
  double thickness_;
  double length_;
  double speed_;
  double from_;
};

}  // namespace

StimulusType moving_bar() {
  return {
      Pattern::declaration(
          "movingBar", "A bar that passes through the centre. Its edges are ramps one pixel wide.",
          "m = 1 on the bar, whose middle is at from + speed t along the direction",
          {{.name = "thickness",
            .meaning = "along the motion",
            .unit = "degrees",
            .range = positive,
            .required = true},
           {.name = "length",
            .meaning = "across it; left out, endless",
            .unit = "degrees",
            .range = positive},
           {.name = "speed",
            .meaning = "of the bar",
            .unit = "degrees/s",
            .range = not_negative,
            .required = true},
           Heading::parameter("of the motion"),
           {.name = "from",
            .meaning = "left out, it starts just outside the circle around the frame",
            .unit = "degrees"}}),
      make_stimulus<MovingBar>};
}

}  // namespace retina
