#pragma once

#include <cstdint>
#include <span>

#include "figures/colour_map.hpp"

namespace retina {

/// Follows a layer's values from frame to frame without flicker. Values of both signs get the
/// diverging palette centred on zero, and others the uniform one.
///
/// The scale widens at once, in round steps. It may narrow only at frames 32, 64, 128, ..., to fit
/// the later half of all frames, and only if those were of one sign or used a quarter of it or
/// less.
class ColourScale {
 public:
  void update(std::span<const double> values);

  [[nodiscard]] ColourMap map() const;

 private:
  void widen(Range values);

  Range seen_;    ///< Since the scale last narrowed.
  Range recent_;  ///< Since it last had the chance to.
  Range shown_{0, 1};
  bool diverging_ = false;
  std::uint64_t frames_ = 0;
};

}  // namespace retina
