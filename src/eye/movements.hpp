#pragma once

#include <complex>

#include "core/random.hpp"
#include "model/parameters.hpp"

namespace retina {

/// Microsaccades and drift. Eyes with the same parameters move alike.
class EyeMovements {
 public:
  using Point = std::complex<double>;
  struct Place {
    Point fixation;  ///< Where the saccades have led.
    Point drift;     ///< From there.
  };

  static std::vector<Parameter> parameters();
  static void check(const Parameters& p, Diagnostics& diagnostics);

  /// Places are in a unit of which a degree has `scale`.
  EyeMovements(Parameters eye, Clock clock, std::uint64_t seed, double scale = 1, Point home = {});

  /// Going back in time costs a replay.
  Place at(int trial, Step step);

 private:
  struct State {
    int trial = -1;
    Step step = -1;
    Point position;
    Point drift;
    Point stride;  ///< Of the saccade, per step.
    double steps_to_wait = 0;
    double steps_to_move = 0;
  };

  void advance();
  void plan_saccade(RandomDraws random);

  Parameters eye_;
  Clock clock_;
  double scale_;
  Point home_;
  RandomStream random_;
  State now_;
};

}  // namespace retina
