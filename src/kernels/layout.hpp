#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

#include "core/grid.hpp"
#include "core/memory.hpp"

namespace retina {

enum class Precision { float64, float32 };

constexpr const char* name_of(Precision precision) {
  return precision == Precision::float64 ? "double" : "single";
}

/// Calls `action` with a double or a float, whose type it is to work in.
template <class Action>
decltype(auto) with_cell_type(Precision precision, Action&& action) {
  return precision == Precision::float64 ? action(double{}) : action(float{});
}

/// How one step of a layer lies in memory. Each row is padded to whole vectors with copies of its
/// last cell, so kernels need no remainder loops.
struct Layout {
  Grid grid;
  Precision precision = Precision::float64;

  [[nodiscard]] std::size_t cell_bytes() const {
    return precision == Precision::float64 ? sizeof(double) : sizeof(float);
  }
  [[nodiscard]] std::size_t stride() const {
    return round_up(grid.width, vector_bytes / cell_bytes());
  }
  [[nodiscard]] std::size_t row_bytes() const { return stride() * cell_bytes(); }
  [[nodiscard]] std::size_t bytes() const { return row_bytes() * grid.height; }

  /// Whether it stays in the first-level cache, beside another.
  [[nodiscard]] bool is_small() const { return bytes() <= 16 << 10; }

  /// A band is the unit of work for a thread: as many rows as the widest vector has lanes, or a
  /// stretch of a list of cells.
  [[nodiscard]] int band_rows() const { return static_cast<int>(vector_bytes / cell_bytes()); }
  [[nodiscard]] std::size_t band_bytes() const {
    return grid.listed ? 32 * vector_bytes : band_rows() * row_bytes();
  }
  [[nodiscard]] std::size_t bands() const { return divide_up(bytes(), band_bytes()); }
  [[nodiscard]] int band_of(int x, int y) const {
    return static_cast<int>((y * row_bytes() + x * cell_bytes()) / band_bytes());
  }

  /// Equal for layers that can share a pass or a buffer.
  [[nodiscard]] std::array<int, 3> shape() const {
    return {grid.width, grid.height, grid.listed ? 1 : 0};
  }
};

/// `bytes` is a multiple of vector_bytes.
inline void fill_cells(Precision precision, std::byte* cells, std::size_t bytes, double value) {
  with_cell_type(precision, [&]<class T>(T /*type*/) {
    std::array<T, vector_bytes / sizeof(T)> line{};
    line.fill(static_cast<T>(value));
    for (std::size_t at = 0; at < bytes; at += vector_bytes)
      std::memcpy(cells + at, line.data(), vector_bytes);
  });
}

}  // namespace retina
