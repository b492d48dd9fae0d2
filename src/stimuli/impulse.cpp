#include "stimuli/frame_size.hpp"

namespace retina {
namespace {

class Impulse final : public Stimulus {
 public:
  explicit Impulse(const StimulusSetup& setup)
      : Stimulus(synthetic_grid(setup)),
        first_(setup.model.clock().first_step_from(setup.parameters().number("start"))),
        last_(setup.model.clock().step_at(setup.parameters().number("stop"))),
        amplitude_(setup.parameters().number("amplitude")),
        offset_(setup.parameters().number("offset")) {}

  Frame frame(int /*trial*/, Step step) override {
    const double value = offset_ + (first_ <= step && step <= last_ ? amplitude_ : 0);
    return {{value, value, value}};
  }

 private:
  Step first_;
  Step last_;
  double amplitude_;
  double offset_;
};

void check(const Parameters& p, Diagnostics& diagnostics) {
  if (p.number("stop") < p.number("start"))
    diagnostics.warn(p.where("stop"), "'stop' is before 'start', so there is no pulse");
  check_size(p, diagnostics);
}

}  // namespace

StimulusType impulse() {
  const std::vector<Parameter> own{
      {.name = "start", .meaning = "first moment of the pulse", .unit = "ms", .required = true},
      {.name = "stop", .meaning = "last moment of the pulse", .unit = "ms", .required = true},
      {.name = "amplitude", .meaning = "height of the pulse", .required = true},
      {.name = "offset", .meaning = "the background", .fallback = "0"}};
  return {{.name = "impulse",
           .summary = "A pulse of light on the whole frame.",
           .equation = "value = offset, plus amplitude while start <= t <= stop",
           .parameters = own + size_parameters(),
           .check = check},
          make_stimulus<Impulse>};
}

}  // namespace retina
