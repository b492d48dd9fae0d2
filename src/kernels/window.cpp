#include "kernels/window.hpp"

#include <cmath>

namespace retina {
namespace {

template <class T>
class Window final : public LayerOperator {
 public:
  Window(Layout input, Layout output, int zoom, std::function<Corner(int, Step)> corner_at)
      : input_(std::move(input)),
        output_(std::move(output)),
        zoom_(zoom),
        corner_at_(std::move(corner_at)) {}

  [[nodiscard]] std::size_t strips() const override { return output_.bands(); }
  [[nodiscard]] std::size_t scratch_bytes() const override {
    return 2 * (output_.stride() + 1) * sizeof(T);
  }

  void prepare(int trial, Step first, int count) override {
    first_ = first;
    corners_.resize(count);
    for (int k = 0; k < count; ++k) corners_[k] = corner_at_(trial, first + k);
  }

  void spread(const Spread& task) const override {
    const Corner corner = corners_[task.step - first_];
    const auto left = static_cast<int>(corner.x);
    const auto top = static_cast<int>(corner.y);
    const auto right_share = static_cast<T>(corner.x - left);
    const auto lower_share = static_cast<T>(corner.y - top);
    const int width = output_.grid.width;
    const auto* const input = reinterpret_cast<const T*>(task.input);
    T* const upper = reinterpret_cast<T*>(task.scratch);
    T* const lower = upper + width + 1;
    const int first = static_cast<int>(task.strip) * output_.band_rows();
    for (int y = first; y < std::min(first + output_.band_rows(), output_.grid.height); ++y) {
      T* const row = reinterpret_cast<T*>(task.output) + y * output_.stride();
      if (right_share == 0 && lower_share == 0) {
        read(input, left, top + y, width, row);
      } else {
        read(input, left, top + y, width + 1, upper);
        read(input, left, top + y + 1, width + 1, lower);
        for (int x = 0; x <= width; ++x) upper[x] += lower_share * (lower[x] - upper[x]);
        for (int x = 0; x < width; ++x) row[x] = upper[x] + right_share * (upper[x + 1] - upper[x]);
      }
      std::fill(row + width, row + output_.stride(), row[width - 1]);
    }
  }

 private:
  void read(const T* layer, int left, int y, int count, T* cells) const {
    const int inside =
        y / zoom_ < input_.grid.height ? std::clamp(input_.grid.width * zoom_ - left, 0, count) : 0;
    const std::size_t row = y / zoom_ * input_.stride();
    if (zoom_ == 1 && inside > 0) {
      std::copy_n(layer + row + left, inside, cells);
    } else {
      for (int x = 0; x < inside; ++x) cells[x] = layer[row + (left + x) / zoom_];
    }
    std::fill(cells + inside, cells + count, T{0});
  }

  Layout input_;
  Layout output_;
  int zoom_;
  std::function<Corner(int, Step)> corner_at_;
  Step first_ = 0;
  std::vector<Corner> corners_;
};

}  // namespace

Operator make_window(const Layout& input, const Layout& output, int zoom,
                     std::function<Corner(int, Step)> corner_at) {
  return with_cell_type(output.precision, [&]<class T>(T /*type*/) {
    return Operator{.layer =
                        std::make_unique<Window<T>>(input, output, zoom, std::move(corner_at))};
  });
}

}  // namespace retina
