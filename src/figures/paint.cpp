#include "figures/paint.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace retina {
namespace {

/// A line is traced in this many vertical strips per pixel. Since it never turns back, it covers
/// one interval of each strip, however many points it has there.
constexpr int strips_per_pixel = 8;

struct Interval {
  double top = std::numeric_limits<double>::infinity();
  double bottom = -std::numeric_limits<double>::infinity();

  void include(double from, double to) {
    top = std::min(top, from);
    bottom = std::max(bottom, to);
  }
};

/// Adds the segment from a to b, whose x are in strips.
void trace(std::vector<Interval>& strips, Point a, Point b) {
  const auto count = static_cast<double>(strips.size());
  if (b.x < 0 || a.x >= count) return;
  const auto last = static_cast<int>(std::min(b.x, count - 1));
  for (auto i = static_cast<int>(std::max(a.x, 0.0)); i <= last; ++i) {
    const double enters = i <= a.x ? a.y : std::lerp(a.y, b.y, (i - a.x) / (b.x - a.x));
    const double leaves = i + 1 > b.x ? b.y : std::lerp(a.y, b.y, (i + 1 - a.x) / (b.x - a.x));
    strips[i].include(std::min(enters, leaves), std::max(enters, leaves));
  }
}

/// Sweeps a round pen along the traced line.
std::vector<Interval> thicken(const std::vector<Interval>& strips, double radius) {
  const auto reach = static_cast<int>(radius * strips_per_pixel);
  const auto count = static_cast<int>(strips.size());
  std::vector<Interval> thick(strips.size());
  for (int shift = -reach; shift <= reach; ++shift) {
    const double across = static_cast<double>(shift) / strips_per_pixel;
    const double rise = std::sqrt(std::max(radius * radius - across * across, 0.0));
    for (int i = std::max(-shift, 0); i < std::min(count - shift, count); ++i) {
      thick[i + shift].include(strips[i].top - rise, strips[i].bottom + rise);
    }
  }
  return thick;
}

void paint_column(Image& image, Region clip, int x, std::span<const Interval> strips,
                  Colour colour) {
  Interval any;
  Interval all{any.bottom, any.top};
  for (const Interval& strip : strips) {
    any.include(strip.top, strip.bottom);
    all = {std::max(all.top, strip.top), std::min(all.bottom, strip.bottom)};
  }
  const double top = std::max<double>(any.top, clip.y);
  const double bottom = std::min<double>(any.bottom, clip.y + clip.height);
  if (top >= bottom) return;
  for (auto y = static_cast<int>(top); y < bottom; ++y) {
    if (y >= all.top && y + 1 <= all.bottom) {
      image.set(x, y, colour);
      continue;
    }
    double covered = 0;
    for (const Interval& strip : strips) {
      covered += std::max(std::min(strip.bottom, y + 1.0) - std::max(strip.top, y + 0.0), 0.0);
    }
    blend(image, x, y, colour, covered / strips_per_pixel);
  }
}

}  // namespace

void blend(Image& image, int x, int y, Colour colour, double share) {
  // Few shades let most figures fit a PNG palette.
  constexpr int shades = 16;
  const int cover = (static_cast<int>(share * 2 * shades) + 1) / 2;
  if (cover <= 0 || x < 0 || y < 0 || x >= image.width || y >= image.height) return;
  const auto mix = [cover](int below, int above) {
    return static_cast<std::uint8_t>((below * (shades - cover) + above * cover) / shades);
  };
  const Colour old = image.at(x, y);
  image.set(x, y,
            {mix(old.red, colour.red), mix(old.green, colour.green), mix(old.blue, colour.blue)});
}

void fill(Image& image, Region box, Colour colour) {
  const int right = std::min(box.x + box.width, image.width);
  const int bottom = std::min(box.y + box.height, image.height);
  for (int y = std::max(box.y, 0); y < bottom; ++y) {
    for (int x = std::max(box.x, 0); x < right; ++x) image.set(x, y, colour);
  }
}

void outline(Image& image, Region box, Colour colour) {
  fill(image, {box.x - 1, box.y - 1, box.width + 2, 1}, colour);
  fill(image, {box.x - 1, box.y + box.height, box.width + 2, 1}, colour);
  fill(image, {box.x - 1, box.y, 1, box.height}, colour);
  fill(image, {box.x + box.width, box.y, 1, box.height}, colour);
}

void draw_disc(Image& image, Point centre, double radius, Colour colour) {
  for (auto y = static_cast<int>(centre.y - radius - 1); y < centre.y + radius + 1; ++y) {
    for (auto x = static_cast<int>(centre.x - radius - 1); x < centre.x + radius + 1; ++x) {
      const double distance = std::hypot(x + 0.5 - centre.x, y + 0.5 - centre.y);
      blend(image, x, y, colour, std::clamp(radius + 0.5 - distance, 0.0, 1.0));
    }
  }
}

void draw_line(Image& image, Region clip, std::span<const Point> points, double width,
               Colour colour) {
  std::vector<Interval> strips(static_cast<std::size_t>(clip.width) * strips_per_pixel);
  Point previous;
  bool joined = false;
  for (const Point& point : points) {
    const Point here{(point.x - clip.x) * strips_per_pixel, point.y};
    const bool finite = std::isfinite(here.x) && std::isfinite(here.y);
    if (finite) trace(strips, joined ? previous : here, here);
    previous = here;
    joined = finite;
  }
  strips = thicken(strips, width / 2);
  for (int x = 0; x < clip.width; ++x) {
    paint_column(image, clip, clip.x + x,
                 std::span(strips).subspan(x * strips_per_pixel, strips_per_pixel), colour);
  }
}

}  // namespace retina
