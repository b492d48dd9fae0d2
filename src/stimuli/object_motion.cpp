#include <numbers>

#include "stimuli/pattern.hpp"

namespace retina {
namespace {

class ObjectMotion final : public Pattern {
 public:
  explicit ObjectMotion(const StimulusSetup& setup) : ObjectMotion(setup, setup.parameters()) {}

 private:
  ObjectMotion(const StimulusSetup& setup, const Parameters& p)
      : Pattern(setup),
        heading_(p),
        wave_number_(2 * std::numbers::pi / p.number("period")),
        phase_(p.number("phase") * std::numbers::pi / 180),
        radius_(p.number("radius")),
        interval_(p.number("interval")),
        object_jump_(p.number("object_jump")),
        background_jump_(p.number("background_jump")),
        background_lead_(p.number("background_lead")) {}

  Frame pattern(int /*trial*/, double time) override {
    const int object = static_cast<int>(whole_part(time / interval_) % 2);
    const int background = static_cast<int>(whole_part((time + background_lead_) / interval_) % 2);
    return showing(2 * object + background, 1, [&] {
      return painted([&](Site site) {
        const bool is_object = std::hypot(site.x, site.y) <= radius_ * (1 + 1e-12);
        const double shift = is_object ? object * object_jump_ : background * background_jump_;
        return std::cos(wave_number_ * (heading_.along(site) - shift) + phase_);
      });
    });
  }

  Heading heading_;
  double wave_number_;
  double phase_;
  double radius_;
  double interval_;
  double object_jump_;
  double background_jump_;
  double background_lead_;
};

}  // namespace

StimulusType object_motion() {
  return {
      Pattern::declaration(
          "objectMotion",
          "A grating that jumps to and fro, separately in a central disc and around it.",
          "m = cos(2 pi (d - shift)/period + phase),  d from the centre along the direction\n"
          "shift = object_jump q(t) in the disc, and background_jump q(t + background_lead) "
          "outside\n"
          "q(t) = floor(t/interval) mod 2",
          {{.name = "period",
            .meaning = "of the bars",
            .unit = "degrees",
            .range = positive,
            .required = true},
           {.name = "radius",
            .meaning = "of the object",
            .unit = "degrees",
            .range = not_negative,
            .required = true},
           {.name = "interval",
            .meaning = "between jumps",
            .unit = "ms",
            .range = positive,
            .required = true},
           {.name = "object_jump",
            .meaning = "0 holds it still",
            .unit = "degrees",
            .fallback = "0"},
           {.name = "background_jump", .meaning = "likewise", .unit = "degrees", .fallback = "0"},
           {.name = "background_lead",
            .meaning = "0 makes them jump together",
            .unit = "ms",
            .range = not_negative,
            .fallback = "0"},
           {.name = "phase",
            .meaning = "at the centre",
            .unit = "degrees of angle",
            .fallback = "0"},
           Heading::parameter("across the bars")}),
      make_stimulus<ObjectMotion>};
}

}  // namespace retina
