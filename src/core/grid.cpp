#include "core/grid.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "core/limits.hpp"

namespace retina {

Site Grid::site(std::size_t cell) const {
  return site(static_cast<int>(cell % width), static_cast<int>(cell / width));
}

bool Grid::operator==(const Grid& other) const {
  const bool same_list =
      listed == other.listed || (listed && other.listed && *listed == *other.listed);
  const bool same_warp = warp == other.warp || (warp && other.warp && warp->matches(*other.warp));
  return same_list && same_warp && width == other.width && height == other.height &&
         cells_per_degree == other.cells_per_degree;
}

void check_frame_size(double width, double height, std::string_view what) {
  if (width < 1 || height < 1) {
    throw InputError(fmt::format("{} is {} x {}: it has no pixels", what, width, height));
  }
  if (width > limits::frame_side || height > limits::frame_side ||
      width * height > limits::frame_pixels) {
    throw InputError(fmt::format("{} is {} x {}; the limit is {} pixels a side and {} in all", what,
                                 width, height, limits::frame_side, limits::frame_pixels));
  }
}

}  // namespace retina
