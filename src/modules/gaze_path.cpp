#include "modules/gaze_path.hpp"

#include <fmt/core.h>

#include <algorithm>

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
    : window_(window(eye, frame)),
      border_(border(eye, frame)),
      furthest_{std::max(eye.number("zoom") * frame.width - window_.width, 0.0),
                std::max(eye.number("zoom") * frame.height - window_.height, 0.0)},
      movements_(eye, clock, seed, frame.cells_per_degree, {border_, border_}) {}

Corner GazePath::corner_at(int trial, Step step) {
  const auto [fixation, drift] = movements_.at(trial, step);
  return {std::clamp(std::ceil(fixation.real()) + drift.real(), 0.0, furthest_.x),
          std::clamp(std::ceil(fixation.imag()) + drift.imag(), 0.0, furthest_.y)};
}

Corner GazePath::centre_at(int trial, Step step) {
  const Corner corner = corner_at(trial, step);
  return {corner.x + window_.width / 2.0, corner.y + window_.height / 2.0};
}

Corner GazePath::resting_centre() const {
  return {std::ceil(border_) + window_.width / 2.0, std::ceil(border_) + window_.height / 2.0};
}

}  // namespace retina
