#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "stimuli/frame_size.hpp"
#include "stimuli/sine_bars.hpp"

namespace retina {
namespace {

constexpr double pi = std::numbers::pi;
constexpr double seconds_per_ms = 0.001;

enum class Motion { drifting, counterphase, reversing_once };

SineBars::Shape shape_of(const Parameters& p, const Grid& grid) {
  // COREM takes the origin's x from the height, and its y from the width.
  const bool exchanged = !p.given("width") && !p.given("height");
  const auto phase = [&](const char* name) { return pi * (p.number("phi_s") + p.number(name)); };
  return {.period = p.number("period"),
          .orientation = p.number("orientation"),
          .amplitude = colour_amplitude(p),
          .origin_x = exchanged ? grid.centre_y() : grid.centre_x(),
          .origin_y = exchanged ? grid.centre_x() : grid.centre_y(),
          .phase = {phase("red_phase"), phase("green_phase"), phase("blue_phase")}};
}

class Grating final : public Stimulus {
 public:
  explicit Grating(const StimulusSetup& setup) : Grating(setup, setup.parameters()) {}

  [[nodiscard]] double frequency() const override {
    return motion_ == Motion::reversing_once ? 0 : frequency_;
  }

  [[nodiscard]] double bytes() const override { return bars_.bytes(); }

  Frame frame(int /*trial*/, Step step) override {
    Frame frame{mean_};
    step = std::min(step, end_ - 1);  // The last frame stays.
    if (step < onset_) return frame;
    const double angle = radians_per_ms_ * clock_.time(step);
    if (motion_ == Motion::drifting) {
      bars_.add_to(frame, 0, 1, -angle);
    } else if (motion_ == Motion::counterphase) {
      bars_.add_to(frame, 0, std::cos(angle + temporal_phase_), 0);
    } else {
      bars_.add_to(frame, 0, step < reversal_ ? 1 : -1, 0);
    }
    return frame;
  }

 private:
  Grating(const StimulusSetup& setup, const Parameters& p)
      : Stimulus(synthetic_grid(setup)),
        clock_(setup.model.clock()),
        motion_(static_cast<Motion>(p.integer("type"))),
        mean_(mean_colour(p)),
        frequency_(std::abs(p.number_or("freq", 0)) * (p.number("step") / 0.001)),
        radians_per_ms_(2 * pi * p.number_or("freq", 0) * p.number("step")),
        temporal_phase_(pi * p.number("phi_t")),
        bars_(grid(), shape_of(p, grid())) {
    const auto ms = [&](const char* name) {
      return std::trunc(p.number_or(name, HUGE_VAL) / p.number("step"));
    };
    onset_ = clock_.first_step_from(ms("length1"));
    reversal_ = clock_.first_step_from(ms("length1") + ms("length2"));
    end_ = motion_ == Motion::reversing_once
               ? clock_.first_step_from(ms("length1") + ms("length2") + ms("length3"))
               : reversal_;
  }

  Clock clock_;
  Motion motion_;
  Rgb mean_;
  double frequency_;
  double radians_per_ms_;
  double temporal_phase_;
  SineBars bars_;
  Step onset_;
  Step reversal_;
  Step end_;
};

void check(const Parameters& p, Diagnostics& diagnostics) {
  if (p.number("step") != seconds_per_ms) {
    diagnostics.warn(p.where("step"),
                     fmt::format("with 'step' at {} rather than 0.001, whatever TempStep is, "
                                 "'freq' and the lengths are off by a factor of {:g}",
                                 p.number("step"), p.number("step") / seconds_per_ms));
  }
  if (static_cast<Motion>(p.integer("type")) != Motion::reversing_once)
    p.require("freq", "a grating of type 0 or 1 needs its frequency in Hz");
  check_size(p, diagnostics);
}

}  // namespace

StimulusType grating() {
  const std::vector<Parameter> own{
      {.name = "type",
       .meaning = "0 drifts, 1 is modulated in counterphase, 2 stands and then reverses",
       .kind = Kind::integer,
       .range = {0, 2},
       .fallback = "0"},
      {.name = "period",
       .meaning = "of the bars",
       .unit = "pixels",
       .range = positive,
       .required = true},
      {.name = "freq", .meaning = "temporal frequency; needed for types 0 and 1", .unit = "Hz"},
      {.name = "length1",
       .meaning = "time at the mean before the bars appear",
       .unit = "s",
       .range = not_negative,
       .fallback = "0"},
      {.name = "length2",
       .meaning = "time that they show; left out, for ever",
       .unit = "s",
       .range = not_negative},
      {.name = "length3",
       .meaning = "time that type 2 then shows reversed",
       .unit = "s",
       .range = not_negative,
       .fallback = "0"},
      {.name = "step",
       .meaning = "seconds per ms: leave it, whatever TempStep is",
       .range = positive,
       .fallback = "0.001"},
      {.name = "phi_s", .meaning = "spatial phase", .unit = "pi", .fallback = "0"},
      {.name = "phi_t", .meaning = "temporal phase of type 1", .unit = "pi", .fallback = "0"},
      {.name = "red_phase", .meaning = "adds to phi_s for red", .unit = "pi", .fallback = "0"},
      {.name = "green_phase", .meaning = "adds to phi_s for green", .unit = "pi", .fallback = "0"},
      {.name = "blue_phase", .meaning = "adds to phi_s for blue", .unit = "pi", .fallback = "0"}};
  return {
      {.name = "grating",
       .summary = "A sine grating. After its lengths have passed, the last frame stays.",
       .equation =
           "value = w Lum (1 + Contr m)\n"
           "m = cos(p - a)  (type 0),  cos(p) cos(a + pi phi_t)  (type 1),  +-cos(p)  (type 2)\n"
           "p = 2 pi ((x - x0) cos(orientation) + (y - y0) sin(orientation))/period + pi (phi_s + "
           "phase)\n"
           "a = 2 pi freq step t\n"
           "(x0, y0) is (width/2, height/2), or with COREM's names (sizeX/2, sizeY/2), rounded "
           "down",
       .parameters = own + sine_parameters() + size_parameters(),
       .check = check},
      make_stimulus<Grating>};
}

}  // namespace retina
