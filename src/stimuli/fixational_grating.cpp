#include <cmath>
#include <numbers>

#include "core/random.hpp"
#include "stimuli/frame_size.hpp"
#include "stimuli/sine_bars.hpp"

namespace retina {
namespace {

SineBars make_part(const Parameters& p, const Grid& grid, bool inside) {
  constexpr double quarter = std::numbers::pi / 2;
  const double radius = p.number("circle_radius");
  const auto covers = [=](int x, int y) {
    return (std::hypot(x - grid.centre_x(), y - grid.centre_y()) < radius) == inside;
  };
  return {grid,
          {p.number("spatial_period"),
           p.number("orientation"),
           colour_amplitude(p),
           grid.centre_x(),
           grid.centre_y(),
           {quarter, quarter, quarter},
           covers}};
}

class FixationalGrating final : public Stimulus {
 public:
  explicit FixationalGrating(const StimulusSetup& setup)
      : FixationalGrating(setup, setup.parameters()) {}

  [[nodiscard]] double bytes() const override { return object_.bytes() + background_.bytes(); }

  Frame frame(int trial, Step step) override {
    RandomDraws random = random_.at(trial, 0, clock_.periods_before(step, jitter_period_));
    const double object_shift = phase_deviation_ * random.normal();
    const bool global = step < switch_ ? global_before_ : global_after_;
    Frame frame{mean_};
    object_.add_to(frame, 0, 1, object_shift);
    background_.add_to(frame, 2, 1, global ? object_shift : phase_deviation_ * random.normal());
    return frame;
  }

 private:
  FixationalGrating(const StimulusSetup& setup, const Parameters& p)
      : Stimulus(synthetic_grid(setup)),
        clock_(setup.model.clock()),
        random_(setup.seed, input_id),
        mean_(mean_colour(p)),
        jitter_period_(p.number("jitter_period")),
        // The shift is added to both x and y.
        phase_deviation_(2 * std::numbers::pi * p.number("step_size") / p.number("spatial_period") *
                         (std::cos(p.number("orientation")) + std::sin(p.number("orientation")))),
        switch_(clock_.first_step_from(p.number_or("switch", HUGE_VAL))),
        global_before_(p.flag("type1")),
        global_after_(p.number_or("type2", p.number("type1")) != 0),
        object_(make_part(p, grid(), true)),
        background_(make_part(p, grid(), false)) {}

  Clock clock_;
  RandomStream random_;
  Rgb mean_;
  double jitter_period_;
  double phase_deviation_;
  Step switch_;
  bool global_before_;
  bool global_after_;
  SineBars object_;
  SineBars background_;
};

void check(const Parameters& p, Diagnostics& diagnostics) {
  if (!p.given("switch")) p.warn_unused({"type2"}, "without 'switch'", diagnostics);
  check_size(p, diagnostics);
}

}  // namespace

StimulusType fixational_grating() {
  const std::vector<Parameter> own{
      {.name = "circle_radius",
       .meaning = "of the object, a disc at the centre",
       .unit = "pixels",
       .range = not_negative,
       .required = true},
      {.name = "jitter_period",
       .meaning = "time between draws of j",
       .unit = "ms",
       .range = positive,
       .required = true},
      {.name = "spatial_period",
       .meaning = "of the bars",
       .unit = "pixels",
       .range = positive,
       .required = true},
      {.name = "step_size",
       .meaning = "standard deviation of j",
       .unit = "pixels",
       .range = not_negative,
       .required = true},
      {.name = "type1",
       .meaning = "1 moves object and background together, 0 independently",
       .kind = Kind::integer,
       .range = {0, 1},
       .required = true},
      {.name = "type2",
       .meaning = "the same, from the switch on; left out, type1",
       .kind = Kind::integer,
       .range = {0, 1}},
      {.name = "switch", .meaning = "when type2 takes over; left out, never", .unit = "ms"}};
  return {{.name = "fixationalMovGrating",
           .summary = "A grating that jitters as under fixational eye movements, with a disc that "
                      "may move on its own.",
           .equation = "value = w Lum (1 + Contr cos(pi/2 + 2 pi u/spatial_period))\n"
                       "u = (x - x0 + j) cos(orientation) + (y - y0 + j) sin(orientation)\n"
                       "j is drawn anew, not summed, from a normal distribution; (x0, y0) is "
                       "(width/2, height/2)",
           .parameters = own + sine_parameters() + size_parameters(),
           .check = check},
          make_stimulus<FixationalGrating>};
}

}  // namespace retina
