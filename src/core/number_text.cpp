#include "core/number_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace retina {

char* write_rounded(char* text, double value, int digits) {
  constexpr int room = 32;
  static constexpr std::array<double, 17> tens{1,   1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7, 1e8,
                                               1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16};
  const auto in_general = [&] {
    return std::to_chars(text, text + room, value, std::chars_format::general, digits).ptr;
  };
  if (digits > 12 || !(value >= 1e-3 && value < tens[digits - 1])) return in_general();
  int decimals = digits + 2;
  while (value * tens[decimals] >= tens[digits]) --decimals;
  const double scaled = value * tens[decimals] + 0.5;
  auto whole = static_cast<std::uint64_t>(scaled);
  // So near a tie, the product's own rounding could decide.
  if (std::abs(scaled - static_cast<double>(whole) - 0.5) > 0.499) return in_general();
  for (; decimals > 0 && whole % 10 == 0; --decimals) whole /= 10;
  std::array<char, room> figures{};
  char* const first = figures.data();
  char* const last = std::to_chars(first, first + room, whole).ptr;
  char* const point = last - std::min<std::ptrdiff_t>(decimals, last - first);
  text = point == first ? std::fill_n(text, 1, '0') : std::copy(first, point, text);
  if (decimals == 0) return text;
  *text++ = '.';
  return std::copy(point, last, std::fill_n(text, decimals - (last - point), '0'));
}

}  // namespace retina
