#include "display/desk.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace retina {
namespace {

constexpr int title_bar = 32;
constexpr int gap = 6;

}  // namespace

Desk::Box Desk::box_at(int left, int top, Size size) {
  return {left, top, left + size.width + gap, top + title_bar + size.height + gap};
}

bool Desk::is_on_screen(const Box& box) const {
  return box.right - gap <= screen_.width && box.bottom - gap <= screen_.height;
}

double Desk::cover(const Box& box) const {
  double sum = 0;
  for (const Box& other : taken_) {
    const int width = std::min(box.right, other.right) - std::max(box.left, other.left);
    const int height = std::min(box.bottom, other.bottom) - std::max(box.top, other.top);
    const double area = 1.0 * (other.right - other.left) * (other.bottom - other.top);
    if (width > 0 && height > 0) sum += std::pow(width * height / area, 2);
  }
  return sum;
}

Pixel Desk::take(const Box& box) {
  taken_.push_back(box);
  return {box.left, box.top + title_bar};
}

Pixel Desk::place_in_row(Size size, bool starts_row) {
  if (taken_.empty()) return take(box_at(0, 0, size));
  const Box beside = box_at(taken_.back().right, taken_.back().top, size);
  if (!starts_row && is_on_screen(beside) && cover(beside) == 0) return take(beside);
  const Box below = box_at(0, std::ranges::max(taken_, {}, &Box::bottom).bottom, size);
  return is_on_screen(below) ? take(below) : place_anywhere(size);
}

Pixel Desk::place_anywhere(Size size) {
  std::set<int> lefts{0, std::max(screen_.width - size.width, 0)};
  std::set<int> tops{0, std::max(screen_.height - size.height - title_bar, 0)};
  for (const Box& other : taken_) {
    lefts.insert(other.right);
    tops.insert(other.bottom);
  }
  Box best = box_at(0, 0, size);
  double least = HUGE_VAL;
  for (const int top : tops) {
    for (const int left : lefts) {
      const Box box = box_at(left, top, size);
      if (least == 0 || !is_on_screen(box) || cover(box) >= least) continue;
      best = box;
      least = cover(box);
    }
  }
  return take(best);
}

}  // namespace retina
