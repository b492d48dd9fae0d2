#include <numbers>

#include "stimuli/pattern.hpp"
#include "stimuli/sine_bars.hpp"

namespace retina {
namespace {

SineBars::Shape shape_of(const Parameters& p, const Grid& grid) {
  const double phase = p.number("phase") * std::numbers::pi / 180;
  return {.period = p.number("period") * grid.cells_per_degree,
          .orientation = p.number("direction") * std::numbers::pi / 180,
          .amplitude = {1, 1, 1},
          .origin_x = grid.centre_x(),
          .origin_y = grid.centre_y(),
          .phase = {phase, phase, phase}};
}

class RigGrating final : public Pattern {
 public:
  explicit RigGrating(const StimulusSetup& setup) : RigGrating(setup, setup.parameters()) {}

  [[nodiscard]] double bytes() const override { return bars_.bytes(); }

 private:
  RigGrating(const StimulusSetup& setup, const Parameters& p)
      : Pattern(setup, p.number("frequency")),
        radians_per_ms_(2 * std::numbers::pi * p.number("frequency") / 1000),
        drifts_(p.text("motion") == "drifting"),
        bars_(grid(), shape_of(p, grid())) {}

  Frame pattern(int /*trial*/, double time) override {
    const double angle = radians_per_ms_ * time;
    Frame frame;
    bars_.add_to(frame, 0, drifts_ ? 1 : std::sin(angle), drifts_ ? -angle : 0);
    return frame;
  }

  double radians_per_ms_;
  bool drifts_;
  SineBars bars_;
};

}  // namespace

StimulusType sine_grating() {
  return {Pattern::declaration(
              "sineGrating", "A drifting or reversing grating, in degrees and hertz.",
              "m = cos(s - a)  (drifting),  cos(s) sin(a)  (reversing)\n"
              "s = 2 pi d/period + phase,  d from the centre along the direction;  a = 2 pi "
              "frequency t",
              {{.name = "motion",
                .meaning = "of the bars",
                .kind = Kind::text,
                .fallback = "drifting",
                .choices = {"drifting", "reversing"}},
               {.name = "period",
                .meaning = "of the bars",
                .unit = "degrees",
                .range = positive,
                .required = true},
               {.name = "frequency", .meaning = "in time", .unit = "Hz", .required = true},
               {.name = "phase",
                .meaning = "at the centre",
                .unit = "degrees of angle",
                .fallback = "0"},
               Heading::parameter("across the bars")}),
          make_stimulus<RigGrating>};
}

}  // namespace retina
