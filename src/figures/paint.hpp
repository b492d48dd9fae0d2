#pragma once

#include <span>

#include "core/grid.hpp"
#include "figures/image.hpp"

// Shapes, in pixel coordinates: pixel (x, y) covers x to x + 1 and y to y + 1.
namespace retina {

constexpr Colour ink{32, 32, 32};
constexpr Colour grid_grey{234, 234, 234};
constexpr Colour accent{24, 98, 168};

struct Point {
  double x = 0;
  double y = 0;
};

/// Covers a share, from 0 to 1, of a pixel. Does nothing outside the image.
void blend(Image& image, int x, int y, Colour colour, double share);

void fill(Image& image, Region box, Colour colour);

/// A line of one pixel just outside `box`.
void outline(Image& image, Region box, Colour colour);

void draw_disc(Image& image, Point centre, double radius, Colour colour);

/// An anti-aliased line through points in order of x, cut off at `clip` and broken at points that
/// are not finite.
void draw_line(Image& image, Region clip, std::span<const Point> points, double width,
               Colour colour);

}  // namespace retina
