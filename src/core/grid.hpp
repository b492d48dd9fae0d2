#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

namespace retina {

/// A rectangle of cells. x runs right and y down, both from 0.
struct Region {
  int x = 0;
  int y = 0;
  int width = 1;
  int height = 1;

  [[nodiscard]] std::size_t cells() const {
    return static_cast<std::size_t>(width) * static_cast<std::size_t>(height);
  }
};

/// A place in the visual field, in degrees from its centre.
struct Site {
  double x = 0;
  double y = 0;

  bool operator==(const Site&) const = default;
};

/// Cells that were placed one by one on an evenly spaced map.
struct CellList {
  std::vector<Site> sites;
  std::vector<int> ids;  ///< Their numbers in spike files, if they bring their own.
  int map_width = 1;
  int map_height = 1;

  bool operator==(const CellList&) const = default;
};

/// A matrix that is warped about its middle. Some of its elements hold no cell.
class Warp {
 public:
  virtual ~Warp() = default;
  [[nodiscard]] virtual Site site(int x, int y) const = 0;
  /// Where a place in the visual field lies on the frame, in pixels from its corner.
  [[nodiscard]] virtual Site pixel_of(Site site) const = 0;
  /// Whether both have the same cells in the same places.
  [[nodiscard]] virtual bool matches(const Warp& other) const = 0;

  std::vector<std::uint8_t> types;  ///< By element: 0 where there is no cell.
};

/// Where a layer's cells are: evenly spaced, with the cell (width/2, height/2) at 0 degrees; or
/// listed, as one row; or warped.
struct Grid {
  int width = 1;
  int height = 1;
  double cells_per_degree = 1;
  std::shared_ptr<const CellList> listed;
  std::shared_ptr<const Warp> warp;

  [[nodiscard]] bool is_even() const { return !listed && !warp; }
  [[nodiscard]] bool has_cell(std::size_t element) const {
    return !warp || warp->types[element] != 0;
  }

  [[nodiscard]] Region whole() const { return {0, 0, width, height}; }
  [[nodiscard]] std::size_t cells() const { return whole().cells(); }
  [[nodiscard]] int centre_x() const { return width / 2; }
  [[nodiscard]] int centre_y() const { return height / 2; }

  /// Cells count with x fastest.
  [[nodiscard]] Site site(std::size_t cell) const;
  [[nodiscard]] Site site(int x, int y) const {
    if (warp) return warp->site(x, y);
    return listed ? listed->sites[x]
                  : Site{(x - centre_x()) / cells_per_degree, (y - centre_y()) / cells_per_degree};
  }

  bool operator==(const Grid& other) const;
};

/// Throws InputError, naming `what`, unless a frame of this size is within the limits.
void check_frame_size(double width, double height, std::string_view what);

}  // namespace retina
