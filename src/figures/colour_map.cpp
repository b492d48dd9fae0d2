#include "figures/colour_map.hpp"

#include <numbers>

namespace retina {
namespace {

/// A colour in Ottosson's Oklab space, in polar form. Equal distances look equally different.
struct Anchor {
  double lightness;
  double chroma;
  double hue_degrees;
};

std::uint8_t encode_srgb(double linear) {
  linear = std::clamp(linear, 0.0, 1.0);
  const double encoded =
      linear <= 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
  return static_cast<std::uint8_t>(std::lround(255 * encoded));
}

Colour to_srgb(Anchor colour) {
  const double hue = colour.hue_degrees * std::numbers::pi / 180;
  const double a = colour.chroma * std::cos(hue);
  const double b = colour.chroma * std::sin(hue);
  const auto cube = [](double x) { return x * x * x; };
  const double l = cube(colour.lightness + 0.3963377774 * a + 0.2158037573 * b);
  const double m = cube(colour.lightness - 0.1055613458 * a - 0.0638541728 * b);
  const double s = cube(colour.lightness - 0.0894841775 * a - 1.2914855480 * b);
  return {encode_srgb(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
          encode_srgb(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
          encode_srgb(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s)};
}

/// Passes through evenly spaced anchors.
Palette interpolate(const std::vector<Anchor>& anchors) {
  Palette palette;
  for (std::size_t i = 0; i < palette.size(); ++i) {
    const double position = static_cast<double>(i * (anchors.size() - 1)) / (palette.size() - 1);
    const auto before = std::min(static_cast<std::size_t>(position), anchors.size() - 2);
    const double share = position - static_cast<double>(before);
    const Anchor& from = anchors[before];
    const Anchor& to = anchors[before + 1];
    // Grey has no hue of its own.
    const double from_hue = from.chroma > 0 ? from.hue_degrees : to.hue_degrees;
    const double to_hue = to.chroma > 0 ? to.hue_degrees : from.hue_degrees;
    palette[i] =
        to_srgb({std::lerp(from.lightness, to.lightness, share),
                 std::lerp(from.chroma, to.chroma, share), std::lerp(from_hue, to_hue, share)});
  }
  return palette;
}

}  // namespace

const Palette& uniform_palette() {
  static const Palette palette = interpolate({{0.26, 0.11, 305},
                                              {0.345, 0.106, 283},
                                              {0.43, 0.096, 258},
                                              {0.515, 0.087, 230},
                                              {0.60, 0.09, 200},
                                              {0.685, 0.114, 174},
                                              {0.77, 0.142, 150},
                                              {0.855, 0.162, 126},
                                              {0.94, 0.17, 102}});
  return palette;
}

const Palette& diverging_palette() {
  static const Palette palette = interpolate(
      {{0.40, 0.14, 260}, {0.685, 0.12, 245}, {0.97, 0, 0}, {0.685, 0.14, 38}, {0.40, 0.15, 22}});
  return palette;
}

const Palette& density_palette() {
  static const Palette palette = interpolate({{1, 0, 0}, {0.2, 0, 0}});
  return palette;
}

}  // namespace retina
