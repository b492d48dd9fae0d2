#pragma once

#include <complex>

#include "core/random.hpp"
#include "kernels/window.hpp"
#include "model/parameters.hpp"

namespace retina {

/// The window that an Eye sees in each step. All eyes with the same parameters move alike, so that
/// each colour can have its own.
class GazePath {
 public:
  /// The window's size. Throws InputError if there is no room for one.
  static Grid window(const Parameters& eye, const Grid& frame);

  GazePath(const Parameters& eye, const Grid& frame, Clock clock, std::uint64_t seed);

  /// In pixels of the enlarged frame. Going back in time costs a replay.
  Corner corner_at(int trial, Step step);
  Corner centre_at(int trial, Step step);

  /// The centre before any movement.
  [[nodiscard]] Corner resting_centre() const;

 private:
  using Point = std::complex<double>;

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
  Grid window_;
  Point home_;
  Corner furthest_;
  RandomStream random_;
  State now_;
};

}  // namespace retina
