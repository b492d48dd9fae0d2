#include "stimuli/pattern.hpp"

#include <numbers>
#include <numeric>

#include "stimuli/frame_size.hpp"

namespace retina {
namespace {

void check(const Parameters& p, Diagnostics& diagnostics) {
  check_frame_size(p.number("width"), p.number("height"), "the frame");
  if (p.number_or("stop", HUGE_VAL) <= p.number("start"))
    diagnostics.warn(p.where("stop"), "'stop' is not after 'start', so nothing is shown");
}

}  // namespace

Declaration Pattern::declaration(const char* name, const char* summary, const std::string& pattern,
                                 const std::vector<Parameter>& own) {
  const std::vector<Parameter> shared{
      {.name = "contrast", .meaning = "a negative one inverts the pattern", .fallback = "1"},
      {.name = "mean",
       .meaning = "the grey level; left out, values are contrast around zero",
       .range = positive},
      {.name = "start",
       .meaning = "when it appears; t counts from here",
       .unit = "ms",
       .range = not_negative,
       .fallback = "0"},
      {.name = "stop",
       .meaning = "when it goes; left out, never",
       .unit = "ms",
       .range = not_negative},
      side_parameter("width", "of the frame", true),
      side_parameter("height", "of the frame", true)};
  return {.name = name,
          .summary = summary,
          .equation = pattern + "\nvalue = contrast m,  or mean (1 + contrast m)",
          .parameters = own + shared,
          .check = check};
}

Pattern::Pattern(const StimulusSetup& setup, double frequency)
    : Stimulus(
          setup.grid(setup.parameters().integer("width"), setup.parameters().integer("height"))),
      clock_(setup.model.clock()),
      frequency_(std::abs(frequency)) {
  const Parameters& p = setup.parameters();
  if (p.given("mean")) mean_ = p.number("mean");
  if (!mean_ && setup.model.colour_model() == ColourModel::srgb)
    throw InputError("contrast around zero has no sRGB gamma to decode; give 'mean'", p.where());
  amplitude_ = p.number("contrast") * mean_.value_or(1);
  start_ = clock_.first_step_from(p.number("start"));
  stop_ = clock_.first_step_from(p.number_or("stop", HUGE_VAL));
}

Step Pattern::hold_steps() const {
  const Step held = clock_.step_at(frame_period());
  if (clock_.time(held) != frame_period()) return 1;
  return std::gcd(std::gcd(held, start_), stop_ == never ? 0 : stop_);
}

double Pattern::bytes() const { return static_cast<double>(grid().cells() * sizeof(double)); }

Frame Pattern::frame(int trial, Step step) {
  Frame frame =
      start_ <= step && step < stop_ ? pattern(trial, clock_.time(step - start_)) : Frame();
  for (double& colour : frame.uniform) colour = mean_.value_or(0) + amplitude_ * colour;
  for (int i = 0; i < frame.count; ++i) frame.terms[i].weight *= amplitude_;
  return frame;
}

Parameter Heading::parameter(const char* meaning) {
  return {.name = "direction",
          .meaning = meaning + std::string("; 0 is right, and 90 down"),
          .unit = "degrees of angle",
          .fallback = "0"};
}

Heading::Heading(const Parameters& parameters) {
  const double radians = parameters.number("direction") * std::numbers::pi / 180;
  unit_ = {std::cos(radians), std::sin(radians)};
}

std::vector<Parameter> centre_parameters() {
  return {
      {.name = "x", .meaning = "of the centre, to the right", .unit = "degrees", .fallback = "0"},
      {.name = "y", .meaning = "of the centre, down", .unit = "degrees", .fallback = "0"}};
}

}  // namespace retina
