#include "figures/cell_map.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

namespace retina {

CellMap::CellMap(const Grid& grid)
    : area_(grid.listed ? Region{0, 0, grid.listed->map_width, grid.listed->map_height}
                        : grid.whole()),
      is_matrix_(!grid.listed) {
  if (grid.warp) {
    nearest_.resize(grid.cells());
    for (int cell = 0; cell < std::ssize(nearest_); ++cell)
      nearest_[cell] = grid.has_cell(cell) ? cell : -1;
  }
  if (!grid.listed) return;
  std::vector<Site> places = grid.listed->sites;  // In pixels from here on.
  for (Site& place : places) {
    place = {
        std::clamp(area_.width / 2.0 + place.x * grid.cells_per_degree, 0.0, area_.width - 1.0),
        std::clamp(area_.height / 2.0 + place.y * grid.cells_per_degree, 0.0, area_.height - 1.0)};
  }
  nearest_.assign(area_.cells(), -1);
  flood(places);
  clear_outside(places);
}

/// Each pixel offers its cell to its neighbours, which take it if it is nearer than theirs.
void CellMap::flood(const std::vector<Site>& places) {
  std::deque<int> changed;
  const auto offer = [&](int x, int y, int cell) {
    if (x < 0 || y < 0 || x >= area_.width || y >= area_.height) return;
    const auto distance = [&](int to) {
      return (places[to].x - x) * (places[to].x - x) + (places[to].y - y) * (places[to].y - y);
    };
    int& owner = nearest_[y * area_.width + x];
    if (owner >= 0 && distance(owner) <= distance(cell)) return;
    owner = cell;
    changed.push_back(y * area_.width + x);
  };
  for (int cell = 0; cell < std::ssize(places); ++cell)
    offer(static_cast<int>(std::lround(places[cell].x)),
          static_cast<int>(std::lround(places[cell].y)), cell);
  for (; !changed.empty(); changed.pop_front()) {
    const int pixel = changed.front();
    for (int i = 0; i < 9; ++i)
      offer(pixel % area_.width + i % 3 - 1, pixel / area_.width + i / 3 - 1, nearest_[pixel]);
  }
}

/// The array lies within a box and within a circle; half a mean spacing beyond them still counts.
void CellMap::clear_outside(const std::vector<Site>& places) {
  const auto radius_of = [&](double x, double y) {
    return std::hypot(x - area_.width / 2.0, y - area_.height / 2.0);
  };
  const auto [left, right] = std::ranges::minmax(places, {}, &Site::x);
  const auto [top, bottom] = std::ranges::minmax(places, {}, &Site::y);
  double radius = 0;
  for (const Site& place : places) radius = std::max(radius, radius_of(place.x, place.y));
  const double pad = std::max(
      std::sqrt((right.x - left.x) * (bottom.y - top.y) / static_cast<double>(places.size())) / 2,
      1.0);
  for (int y = 0; y < area_.height; ++y) {
    for (int x = 0; x < area_.width; ++x) {
      if (std::max({left.x - x, x - right.x, top.y - y, y - bottom.y,
                    (radius_of(x, y) - radius) / 1.5}) > pad)
        nearest_[y * area_.width + x] = -1;
    }
  }
}

void CellMap::keep_to_type(const Grid& mosaic, int type) {
  for (int cell = 0; cell < std::ssize(nearest_); ++cell) {
    const int x = cell % area_.width;
    for (int i = 0; nearest_[cell] >= 0 && i < 2 * area_.width; ++i) {
      const int shift = i % 2 == 0 ? -i / 2 : i / 2 + 1;
      if (x + shift < 0 || x + shift >= area_.width || mosaic.warp->types[cell + shift] != type)
        continue;
      nearest_[cell] = cell + shift;
      break;
    }
  }
}

int CellMap::column_at(int x, int y) const {
  const int cell = is_matrix_ && !nearest_.empty() ? nearest_[y * area_.width + x] : -1;
  return cell < 0 ? x : cell % area_.width;
}

std::span<const double> CellMap::pixels_of(std::span<const double> cells) {
  if (nearest_.empty()) return cells;
  pixels_.resize(nearest_.size());
  std::ranges::transform(nearest_, pixels_.begin(),
                         [&](int cell) { return cell < 0 ? std::nan("") : cells[cell]; });
  return pixels_;
}

}  // namespace retina
