#include <numbers>

#include "stimuli/pattern.hpp"

namespace retina {
namespace {

class RigGrating final : public Pattern {
 public:
  explicit RigGrating(const StimulusSetup& setup) : RigGrating(setup, setup.parameters()) {}

 private:
  RigGrating(const StimulusSetup& setup, const Parameters& p)
      : Pattern(setup),
        radians_per_ms_(2 * std::numbers::pi * p.number("frequency") / 1000),
        drifts_(p.text("motion") == "drifting") {
    const Heading heading(p);
    const double wave_number = 2 * std::numbers::pi / p.number("period");
    const double phase = p.number("phase") * std::numbers::pi / 180;
    cosine_ =
        painted([&](Site site) { return std::cos(wave_number * heading.along(site) + phase); });
    sine_ = painted([&](Site site) { return std::sin(wave_number * heading.along(site) + phase); });
  }

  Frame pattern(int /*trial*/, double time) override {
    const double angle = radians_per_ms_ * time;
    Frame frame;
    frame.add(cosine_, 0, drifts_ ? std::cos(angle) : std::sin(angle));
    if (drifts_) frame.add(sine_, 1, std::sin(angle));
    return frame;
  }

  double radians_per_ms_;
  bool drifts_;
  Picture cosine_;
  Picture sine_;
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
