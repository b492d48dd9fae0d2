#include "kernels/sampling.hpp"

namespace retina {
namespace {

template <class T>
class Sampler final : public LayerOperator {
 public:
  Sampler(const Layout& input, const Layout& output)
      : cells_per_strip_(output.band_bytes() / sizeof(T)), points_(output.stride()) {
    const Grid& map = input.grid;
    // VirtualRetina rounds the position to single precision.
    const auto pixels = [&](double degrees, int size) {
      return static_cast<float>(
          std::clamp(size / 2.0 + map.cells_per_degree * degrees, 0.0, size - 1.0));
    };
    for (std::size_t cell = 0; cell < points_.size(); ++cell) {
      const Site site = output.grid.site(std::min(cell, output.grid.cells() - 1));
      const float x = pixels(site.x, map.width);
      const float y = pixels(site.y, map.height);
      const auto left = static_cast<int>(x);
      const auto top = static_cast<int>(y);
      const auto stride = static_cast<int>(input.stride());
      points_[cell] = {top * stride + left, left + 1 < map.width ? 1 : 0,
                       top + 1 < map.height ? stride : 0, x - static_cast<float>(left),
                       y - static_cast<float>(top)};
    }
  }

  [[nodiscard]] std::size_t strips() const override {
    return divide_up(points_.size(), cells_per_strip_);
  }

  void spread(const Spread& task) const override {
    const std::size_t first = task.strip * cells_per_strip_;
    for (std::size_t cell = first; cell < std::min(first + cells_per_strip_, points_.size());
         ++cell) {
      const Point& point = points_[cell];
      const T* const above = reinterpret_cast<const T*>(task.input) + point.corner;
      const T* const below = above + point.down;
      const T upper = above[0] + point.right_share * (above[point.right] - above[0]);
      const T lower = below[0] + point.right_share * (below[point.right] - below[0]);
      reinterpret_cast<T*>(task.output)[cell] = upper + point.lower_share * (lower - upper);
    }
  }

 private:
  struct Point {
    int corner;  ///< The upper left pixel, and from there to its neighbours.
    int right;
    int down;
    float right_share;
    float lower_share;
  };

  std::size_t cells_per_strip_;
  std::vector<Point> points_;
};

}  // namespace

Operator make_sampler(const Layout& input, const Layout& output) {
  return with_cell_type(output.precision, [&]<class T>(T /*type*/) {
    return Operator{.layer = std::make_unique<Sampler<T>>(input, output)};
  });
}

}  // namespace retina
