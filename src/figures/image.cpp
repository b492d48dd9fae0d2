#include "figures/image.hpp"

#include <algorithm>
#include <numeric>

namespace retina {

Image tile(std::span<const Image> images, int columns) {
  if (images.empty()) return {1, 1};
  const int count = static_cast<int>(images.size());
  columns = std::clamp(columns, 1, count);

  // Entry i + 1 is first the size of column or row i, then its far edge.
  std::vector<int> lefts(columns + 1);
  std::vector<int> tops((count + columns - 1) / columns + 1);
  for (int i = 0; i < count; ++i) {
    lefts[i % columns + 1] = std::max(lefts[i % columns + 1], images[i].width);
    tops[i / columns + 1] = std::max(tops[i / columns + 1], images[i].height);
  }
  std::partial_sum(lefts.begin(), lefts.end(), lefts.begin());
  std::partial_sum(tops.begin(), tops.end(), tops.begin());

  Image sheet(lefts.back(), tops.back());
  for (int i = 0; i < count; ++i) {
    const Image& image = images[i];
    for (int y = 0; y < image.height; ++y) {
      std::copy_n(image.rgb.data() + image.offset(0, y), 3 * image.width,
                  sheet.rgb.data() + sheet.offset(lefts[i % columns], tops[i / columns] + y));
    }
  }
  return sheet;
}

}  // namespace retina
