#include "figures/colour_scale.hpp"

#include <bit>

#include "figures/ticks.hpp"

namespace retina {
namespace {

/// Rounding errors just past zero do not count.
bool has_both_signs(Range range) {
  return std::min(-range.low, range.high) > 1e-9 * range.magnitude() && !range.flat();
}

Range rounded(Range range, bool diverging) {
  if (diverging) range = {-range.magnitude(), range.magnitude()};
  range = drawable(range);
  return round_out(range, round_step(range.span() / 10));
}

}  // namespace

void ColourScale::widen(Range values) {
  // The range shown for a constant is arbitrary, and so not worth keeping.
  const bool keep = !seen_.flat();
  const bool was_diverging = diverging_;
  seen_.include(values);
  diverging_ = diverging_ || has_both_signs(seen_);
  const bool fits = shown_.contains(seen_.low) && shown_.contains(seen_.high);
  if (keep && fits && diverging_ == was_diverging) return;
  Range wanted = rounded(seen_, diverging_);
  if (keep) wanted.include(shown_);
  shown_ = diverging_ ? Range{-wanted.magnitude(), wanted.magnitude()} : wanted;
}

void ColourScale::update(std::span<const double> values) {
  Range frame;
  frame.include(values);
  widen(frame);
  recent_.include(frame);

  if (!std::has_single_bit(++frames_)) return;
  if (frames_ >= 32 && !recent_.flat()) {
    const bool diverging = has_both_signs(recent_);
    const Range narrower = rounded(recent_, diverging);
    if ((diverging_ && !diverging) || narrower.span() <= shown_.span() / 4) {
      seen_ = recent_;
      shown_ = narrower;
      diverging_ = diverging;
    }
  }
  recent_ = {};
}

ColourMap ColourScale::map() const {
  return {diverging_ ? diverging_palette() : uniform_palette(), shown_};
}

}  // namespace retina
