#include "modules/gaze_path.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

namespace retina {
namespace {

/// The room for movement on every side, in pixels.
double border(const Parameters& eye, const Grid& frame) {
  return (2 * eye.number_or("saccade_amplitude", 0) + 4 * eye.number("drift")) *
         frame.cells_per_degree;
}

}  // namespace

Grid GazePath::window(const Parameters& eye, const Grid& frame) {
  const double zoom = eye.number("zoom");
  check_frame_size(zoom * frame.width, zoom * frame.height, "the enlarged frame");
  const double width =
      std::floor(2 * (eye.number_or("x", zoom * frame.width / 2) - border(eye, frame)));
  const double height =
      std::floor(2 * (eye.number_or("y", zoom * frame.height / 2) - border(eye, frame)));
  if (width < 1 || height < 1) {
    throw InputError(
        fmt::format(
            "eye movements need a border of {:g} pixels, which leaves nothing of the {} x {} frame",
            border(eye, frame), frame.width, frame.height),
        eye.where("saccade_amplitude"));
  }
  check_frame_size(width, height, "the eye's window");
  return {static_cast<int>(width), static_cast<int>(height), frame.cells_per_degree};
}

GazePath::GazePath(const Parameters& eye, const Grid& frame, Clock clock, std::uint64_t seed)
    : eye_(eye),
      clock_(clock),
      window_(window(eye, frame)),
      home_(border(eye, frame), border(eye, frame)),
      furthest_{std::max(eye.number("zoom") * frame.width - window_.width, 0.0),
                std::max(eye.number("zoom") * frame.height - window_.height, 0.0)},
      random_(seed, "eye\nmovements") {}  // No module can have this name.

Corner GazePath::corner_at(int trial, Step step) {
  if (trial != now_.trial || step < now_.step) now_ = {.trial = trial, .position = home_};
  while (now_.step < step) advance();
  return {std::clamp(std::ceil(now_.position.real()) + now_.drift.real(), 0.0, furthest_.x),
          std::clamp(std::ceil(now_.position.imag()) + now_.drift.imag(), 0.0, furthest_.y)};
}

Corner GazePath::centre_at(int trial, Step step) {
  const Corner corner = corner_at(trial, step);
  return {corner.x + window_.width / 2.0, corner.y + window_.height / 2.0};
}

Corner GazePath::resting_centre() const {
  return {std::ceil(home_.real()) + window_.width / 2.0,
          std::ceil(home_.imag()) + window_.height / 2.0};
}

void GazePath::advance() {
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
  if (const double deviation = eye_.number("drift") * window_.cells_per_degree;
      deviation > 0 && now_.step > 0) {
    RandomDraws random = random_.at(now_.trial, 1, now_.step);
    const double kept = std::exp(-clock_.dt / eye_.number("drift_tau"));
    now_.drift = kept * now_.drift +
                 deviation * std::sqrt(1 - kept * kept) * Point{random.normal(), random.normal()};
  }
}

void GazePath::plan_saccade(RandomDraws random) {
  const auto draw = [&](const std::string& name) {
    return eye_.number(name) + eye_.number(name + "_sd") * random.normal();
  };
  now_.steps_to_wait = static_cast<double>(clock_.step_at(std::max(draw("saccade_interval"), 0.0)));
  const double length = std::max(draw("saccade_amplitude"), 0.0) * window_.cells_per_degree;
  const double duration = std::max(draw("saccade_duration"), clock_.dt);
  const double direction = std::arg(home_ - now_.position) + eye_.number("saccade_scatter") *
                                                                 std::numbers::pi *
                                                                 (1 - 2 * random.uniform());
  now_.stride = std::polar(length * clock_.dt / duration, direction);
  now_.steps_to_move = static_cast<double>(clock_.step_at(duration) + 1);
}

}  // namespace retina
