#pragma once

#include <cstddef>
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

/// Where a layer's cells are: evenly spaced, with the cell (width/2, height/2) at 0 degrees, or
/// else listed, as one row.
struct Grid {
  int width = 1;
  int height = 1;
  double cells_per_degree = 1;
  std::shared_ptr<const CellList> listed;

  [[nodiscard]] Region whole() const { return {0, 0, width, height}; }
  [[nodiscard]] std::size_t cells() const { return whole().cells(); }
  [[nodiscard]] int centre_x() const { return width / 2; }
  [[nodiscard]] int centre_y() const { return height / 2; }

  /// Cells count with x fastest.
  [[nodiscard]] Site site(std::size_t cell) const;
  [[nodiscard]] Site site(int x, int y) const {
    return listed ? listed->sites[x]
                  : Site{(x - centre_x()) / cells_per_degree, (y - centre_y()) / cells_per_degree};
  }

  bool operator==(const Grid& other) const;
};

/// Throws InputError, naming `what`, unless a frame of this size is within the limits.
void check_frame_size(double width, double height, std::string_view what);

}  // namespace retina
