#pragma once

#include <memory>

#include "eye/camera.hpp"
#include "eye/densities.hpp"

namespace retina {

/// No matrix reaches further, in degrees: a pinhole camera cannot see 90.
constexpr double widest_eccentricity = 89.9;

/// How many elements from the middle of a matrix an eccentricity lies, and the reverse.
class RadialIndex {
 public:
  /// The index grows by one with each spacing of the cells or, if `equal_area`, so that a disc
  /// holds as many elements as the eye has cells there.
  RadialIndex(const Density& density, bool equal_area);

  [[nodiscard]] double at(double degrees) const;
  [[nodiscard]] double degrees_at(double index) const { return degrees_(index); }

 private:
  Polyline degrees_;
};

/// What the layers of one eye share.
struct Eyeball {
  Camera camera;
  Site gaze;  ///< At rest.
  Meridian meridian;
  Density cones;
  bool equal_area;
};

enum ConeType : std::uint8_t { l_cone = 1, m_cone, s_cone };
enum Polarity : std::uint8_t { on_cell = 1, off_cell };

/// A layer as a matrix with the fovea in its middle, which spans the camera's field.
class Mosaic final : public Warp {
 public:
  /// Leaves every element without a cell. `cones` is null for the cones themselves. Throws
  /// InputError if the matrix is empty or too large.
  Mosaic(Eyeball eye, const Density& density, std::shared_ptr<const Mosaic> cones);

  /// Null if the grid is no mosaic.
  static std::shared_ptr<const Mosaic> of(const Grid& grid) {
    return std::dynamic_pointer_cast<const Mosaic>(grid.warp);
  }

  [[nodiscard]] const Eyeball& eye() const { return eye_; }
  [[nodiscard]] const Mosaic* cones() const { return cones_.get(); }
  [[nodiscard]] const RadialIndex& index() const { return index_; }
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }

  /// From the middle of the matrix to that of an element, in elements.
  [[nodiscard]] Site offset(int x, int y) const {
    return {x + 0.5 - width_ / 2.0, y + 0.5 - height_ / 2.0};
  }

  /// What depends on eccentricity alone is kept for one quarter. This is an element's place there.
  [[nodiscard]] std::size_t in_quarter(int x, int y) const {
    const auto folded = [](int i, int size) { return std::max(i, size - 1 - i) - size / 2; };
    return std::size_t{1} * folded(y, height_) * (width_ / 2) + folded(x, width_);
  }

  /// `value(degrees, radius)` for each element of a quarter; the radius is in elements.
  [[nodiscard]] std::vector<double> for_quarter(
      const std::function<double(double, double)>& value) const;

  /// For a quarter: what turns an element's offset into the (u, v) of View::pixel_along().
  [[nodiscard]] std::vector<double> tangent_scales() const;

  [[nodiscard]] double eccentricity(int x, int y) const {
    return eccentricities_[in_quarter(x, y)];
  }
  /// False for the corners of a very wide matrix, where the table of eccentricities has ended.
  [[nodiscard]] bool is_in_reach(int x, int y) const {
    return eccentricity(x, y) < widest_eccentricity - 0.01;
  }
  /// Off the matrix, 0.
  [[nodiscard]] int type_at(int x, int y) const {
    return x < 0 || y < 0 || x >= width_ || y >= height_ ? 0
                                                         : types[std::size_t{1} * y * width_ + x];
  }

  [[nodiscard]] Site site(int x, int y) const override;
  [[nodiscard]] Site pixel_of(Site site) const override { return view_.pixel_of(site); }
  [[nodiscard]] bool matches(const Warp& other) const override;

 private:
  Eyeball eye_;
  View view_;
  std::shared_ptr<const Mosaic> cones_;
  RadialIndex index_;
  int width_;
  int height_;
  std::vector<double> eccentricities_;
};

inline Grid grid_of(const std::shared_ptr<const Mosaic>& mosaic) {
  return {.width = mosaic->width(), .height = mosaic->height(), .warp = mosaic};
}

}  // namespace retina
