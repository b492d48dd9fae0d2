#include "eye/movements.hpp"

#include <numbers>

namespace retina {
namespace {

Parameter amount(const char* name, const char* meaning, const char* unit, const char* fallback) {
  return {
      .name = name, .meaning = meaning, .unit = unit, .range = not_negative, .fallback = fallback};
}

}  // namespace

std::vector<Parameter> EyeMovements::parameters() {
  return {
      amount("saccade_amplitude", "mean length; left out, there are no saccades", "degrees", ""),
      amount("saccade_amplitude_sd", "its standard deviation", "degrees", "0"),
      amount("saccade_interval", "mean rest between saccades", "ms", "200"),
      amount("saccade_interval_sd", "its standard deviation", "ms", "0"),
      amount("saccade_duration", "mean time of flight", "ms", "20"),
      amount("saccade_duration_sd", "its standard deviation", "ms", "0"),
      amount("saccade_scatter", "the direction is off by up to this, uniformly", "pi", "0.3"),
      amount("drift", "standard deviation of the slow walk", "degrees", "0"),
      {.name = "drift_tau",
       .meaning = "its correlation time",
       .unit = "ms",
       .range = positive,
       .fallback = "500"}};
}

void EyeMovements::check(const Parameters& p, Diagnostics& diagnostics) {
  if (!p.given("saccade_amplitude")) {
    p.warn_unused({"saccade_amplitude_sd", "saccade_interval", "saccade_interval_sd",
                   "saccade_duration", "saccade_duration_sd", "saccade_scatter"},
                  "without 'saccade_amplitude'", diagnostics);
  }
  if (!p.given("drift")) p.warn_unused({"drift_tau"}, "without 'drift'", diagnostics);
}

EyeMovements::EyeMovements(Parameters eye, Clock clock, std::uint64_t seed, double scale,
                           Point home)
    : eye_(std::move(eye)),
      clock_(clock),
      scale_(scale),
      home_(home),
      random_(seed, "eye\nmovements") {}  // No module can have this name.

EyeMovements::Place EyeMovements::at(int trial, Step step) {
  if (trial != now_.trial || step < now_.step) now_ = {.trial = trial, .position = home_};
  while (now_.step < step) advance();
  return {now_.position, now_.drift};
}

void EyeMovements::advance() {
  ++now_.step;
  if (eye_.given("saccade_amplitude")) {
    if (now_.steps_to_move == 0) plan_saccade(random_.at(now_.trial, 0, now_.step));
    if (now_.steps_to_wait > 0) {
      --now_.steps_to_wait;
    } else {
      --now_.steps_to_move;
      now_.position += now_.stride;
    }
  }
  if (const double deviation = eye_.number("drift") * scale_; deviation > 0 && now_.step > 0) {
    RandomDraws random = random_.at(now_.trial, 1, now_.step);
    const double kept = std::exp(-clock_.dt / eye_.number("drift_tau"));
    now_.drift = kept * now_.drift +
                 deviation * std::sqrt(1 - kept * kept) * Point{random.normal(), random.normal()};
  }
}

void EyeMovements::plan_saccade(RandomDraws random) {
  const auto draw = [&](const std::string& name) {
    return eye_.number(name) + eye_.number(name + "_sd") * random.normal();
  };
  now_.steps_to_wait = static_cast<double>(clock_.step_at(std::max(draw("saccade_interval"), 0.0)));
  const double length = std::max(draw("saccade_amplitude"), 0.0) * scale_;
  const double duration = std::max(draw("saccade_duration"), clock_.dt);
  const double direction = std::arg(home_ - now_.position) + eye_.number("saccade_scatter") *
                                                                 std::numbers::pi *
                                                                 (1 - 2 * random.uniform());
  now_.stride = std::polar(length * clock_.dt / duration, direction);
  now_.steps_to_move = static_cast<double>(clock_.step_at(duration) + 1);
}

}  // namespace retina
