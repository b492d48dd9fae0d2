#pragma once

#include <string>
#include <string_view>

#include "figures/image.hpp"

namespace retina {

enum class Align { left, centre, right };

/// DejaVu Sans at one size. All text is UTF-8.
struct Font {
  int size = 13;  ///< Pixels per em.

  [[nodiscard]] int width(std::string_view text) const;

  /// `text`, cut and ended with an ellipsis if it is wider than `room`.
  [[nodiscard]] std::string shorten(std::string_view text, int room) const;

  /// `y` is the height of the middle of a digit.
  void draw(Image& image, int x, int y, std::string_view text, Align align = Align::left) const;

  /// Reads upwards, centred on (x, y).
  void draw_upwards(Image& image, int x, int y, std::string_view text) const;
};

constexpr Font small_font{13};
constexpr Font label_font{15};
constexpr Font title_font{17};

}  // namespace retina
