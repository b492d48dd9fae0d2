#pragma once

#include <array>

#include "figures/image.hpp"
#include "figures/range.hpp"

namespace retina {

using Palette = std::array<Colour, 255>;

/// Dark violet through teal to yellow, in equal steps of lightness.
const Palette& uniform_palette();

/// Blue through near-white to red. Values of equal size have equal lightness.
const Palette& diverging_palette();

/// White to black, for densities.
const Palette& density_palette();

/// Spreads a palette over a range. Values beyond it take the end colours.
class ColourMap {
 public:
  /// For a pixel without a value. No palette has it.
  static constexpr Colour not_finite{160, 156, 148};

  ColourMap(const Palette& palette, Range range)
      : palette_(&palette), range_(range), shades_per_unit_(shades / range.span()) {}

  [[nodiscard]] const Palette& palette() const { return *palette_; }
  [[nodiscard]] Range range() const { return range_; }

  Colour operator()(double value) const {
    if (!std::isfinite(value)) return not_finite;
    const double shade = std::clamp((value - range_.low) * shades_per_unit_, 0.0, shades - 1);
    return (*palette_)[static_cast<int>(shade)];
  }

 private:
  static constexpr double shades = std::tuple_size_v<Palette>;

  const Palette* palette_;
  Range range_;
  double shades_per_unit_;
};

}  // namespace retina
