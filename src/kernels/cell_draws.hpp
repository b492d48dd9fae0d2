#pragma once

#include "core/random.hpp"
#include "kernels/operators.hpp"

namespace retina {

/// Tells which cell lies at a place in a layer's memory.
class CellFinder {
 public:
  explicit CellFinder(const Layout& layout)
      : width_(layout.grid.width),
        stride_(layout.stride()),
        types_(layout.grid.warp ? layout.grid.warp->types.data() : nullptr) {}

  /// `index` counts padding, and the result does not. Padding, and a mosaic's gaps, give -1.
  [[nodiscard]] int cell_at(std::uint32_t index) const {
    if (index >= width_) {
      if (index % stride_ >= width_) return -1;
      index = index / stride_ * width_ + index % stride_;
    }
    return types_ != nullptr && types_[index] == 0 ? -1 : static_cast<int>(index);
  }

 private:
  std::uint32_t width_;
  std::uint32_t stride_;
  const std::uint8_t* types_;
};

/// Fills `lanes` with a draw for each cell from `index` on. Four cells share a run of the
/// generator.
template <class Lanes>
void draw_for_cells(double (RandomDraws::*draw)(), const RandomStream& random, int trial, Step step,
                    const CellFinder& finder, std::uint32_t index, Lanes& lanes) {
  std::array<double, 4> draws{};
  int group = -1;
  for (auto& lane : lanes) {
    const int cell = finder.cell_at(index++);
    if (cell >= 0 && cell / 4 != group) {
      group = cell / 4;
      RandomDraws source = random.at(trial, group, step);
      for (double& each : draws) each = (source.*draw)();
    }
    lane = static_cast<typename Lanes::value_type>(draws[std::max(cell, 0) % 4]);
  }
}

}  // namespace retina
