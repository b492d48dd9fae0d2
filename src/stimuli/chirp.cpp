#include <numbers>

#include "stimuli/pattern.hpp"

namespace retina {
namespace {

class Chirp final : public Pattern {
 public:
  explicit Chirp(const StimulusSetup& setup) : Chirp(setup, setup.parameters()) {}

  [[nodiscard]] double bytes() const override { return 0; }

 private:
  Chirp(const StimulusSetup& setup, const Parameters& p)
      : Pattern(setup),
        flash_(p.number("flash")),
        pause_(p.number("pause")),
        sweep_(p.number("sweep")),
        top_frequency_(p.number("top_frequency")),
        frequency_(p.number("frequency")) {}

  Frame pattern(int /*trial*/, double time) override {
    const double value = value_at(time);
    return {{value, value, value}};
  }

  [[nodiscard]] double value_at(double time) const {
    const auto sine = [](double cycles) { return std::sin(2 * std::numbers::pi * cycles); };
    // Each test takes its part's length off the time.
    const auto is_in = [&time](double length) {
      const bool inside = time < length * (1 - 1e-12);
      if (!inside) time = std::max(time - length, 0.0);
      return inside;
    };
    if (is_in(flash_)) return 1;
    if (is_in(flash_)) return -1;
    if (is_in(pause_)) return 0;
    if (is_in(sweep_)) return sine(top_frequency_ * time / sweep_ * time / 2000);
    if (is_in(pause_)) return 0;
    return is_in(sweep_) ? time / sweep_ * sine(frequency_ * time / 1000) : 0;
  }

  double flash_;
  double pause_;
  double sweep_;
  double top_frequency_;
  double frequency_;
};

}  // namespace

StimulusType chirp() {
  return {Pattern::declaration("chirp",
                               "The whole frame: bright, dark, a pause, a sweep of frequency, a "
                               "pause, and a sweep of contrast.",
                               "m = 1,  -1,  0,  sin(pi top_frequency s^2/sweep),  0,  (s/sweep) "
                               "sin(2 pi frequency s),  0\n"
                               "s is the time into the sweep",
                               {{.name = "flash",
                                 .meaning = "length of the bright part, and of the dark one",
                                 .unit = "ms",
                                 .range = not_negative,
                                 .fallback = "3000"},
                                {.name = "pause",
                                 .meaning = "length of each pause",
                                 .unit = "ms",
                                 .range = not_negative,
                                 .fallback = "2000"},
                                {.name = "sweep",
                                 .meaning = "length of each sweep",
                                 .unit = "ms",
                                 .range = not_negative,
                                 .fallback = "8000"},
                                {.name = "top_frequency",
                                 .meaning = "at the end of the first sweep",
                                 .unit = "Hz",
                                 .range = positive,
                                 .fallback = "8"},
                                {.name = "frequency",
                                 .meaning = "of the second",
                                 .unit = "Hz",
                                 .range = positive,
                                 .fallback = "2"}}),
          make_stimulus<Chirp>};
}

}  // namespace retina
