#include <cmath>

#include "core/random.hpp"
#include "stimuli/frame_size.hpp"

namespace retina {
namespace {

class WhiteNoise final : public Stimulus {
 public:
  explicit WhiteNoise(const StimulusSetup& setup) : WhiteNoise(setup, setup.parameters()) {}

  Frame frame(int trial, Step step) override {
    const std::pair moment(trial, clock_.periods_before(step, period_));
    if (moment != drawn_for_) draw_ = random_.at(trial, 0, moment.second).normal();
    drawn_for_ = moment;
    const double contrast = step < switch_ ? contrast_before_ : contrast_after_;
    const double value = white() * std::max(0.0, mean_ * (1 + contrast * draw_));
    return {{value, value, value}};
  }

 private:
  WhiteNoise(const StimulusSetup& setup, const Parameters& p)
      : Stimulus(synthetic_grid(setup)),
        clock_(setup.model.clock()),
        random_(setup.seed, input_id),
        mean_(p.number("mean")),
        period_(p.number_or("period", clock_.dt)),
        contrast_before_(p.number("contrast1")),
        contrast_after_(p.number_or("contrast2", contrast_before_)),
        switch_(clock_.first_step_from(p.number_or("switch", HUGE_VAL))) {}

  Clock clock_;
  RandomStream random_;
  double mean_;
  double period_;
  double contrast_before_;
  double contrast_after_;
  Step switch_;
  std::pair<int, Step> drawn_for_{-1, 0};
  double draw_ = 0;
};

void check(const Parameters& p, Diagnostics& diagnostics) {
  if (!p.given("switch")) p.warn_unused({"contrast2"}, "without 'switch'", diagnostics);
  check_size(p, diagnostics);
}

}  // namespace

StimulusType white_noise() {
  const std::vector<Parameter> own{
      {.name = "mean", .meaning = "as a share of 255", .range = not_negative, .required = true},
      {.name = "contrast1",
       .meaning = "standard deviation over mean",
       .range = not_negative,
       .required = true},
      {.name = "contrast2",
       .meaning = "the same, from the switch on; left out, contrast1",
       .range = not_negative},
      {.name = "switch", .meaning = "when contrast2 takes over; left out, never", .unit = "ms"},
      {.name = "period",
       .meaning = "time between draws; left out, one step",
       .unit = "ms",
       .range = positive}};
  return {{.name = "whiteNoise",
           .summary = "Gaussian flicker of the whole frame.",
           .equation = "value = 255 max(0, mean (1 + contrast z)),  z standard normal",
           .parameters = own + size_parameters(),
           .check = check},
          make_stimulus<WhiteNoise>};
}

}  // namespace retina
