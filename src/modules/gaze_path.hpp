#pragma once

#include "eye/movements.hpp"
#include "kernels/window.hpp"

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
  Grid window_;
  double border_;
  Corner furthest_;
  EyeMovements movements_;
};

}  // namespace retina
