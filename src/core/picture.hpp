#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

#include "core/memory.hpp"

namespace retina {

/// A grey or RGB image with its values as stored: one plane per colour, x fastest. The samples are
/// doubles, or bytes for an 8-bit frame. Copies share them, so paint a picture before passing it
/// on.
class Picture {
 public:
  int width = 0;
  int height = 0;
  int colours = 1;     ///< 1 or 3.
  double white = 255;  ///< The stored value of full brightness.

  Picture() = default;

  /// Doubles, all zero.
  Picture(int columns, int rows, int planes)
      : width(columns), height(rows), colours(planes), samples_(allocate<double>(size(), true)) {}

  template <class Sample>
  Picture(int columns, int rows, int planes, std::shared_ptr<Sample> samples)
      : width(columns),
        height(rows),
        colours(planes),
        samples_(std::move(samples)),
        has_bytes_(std::is_same_v<Sample, std::uint8_t>) {}

  template <class Sample>
  static Picture unpainted(int columns, int rows, int planes) {
    return {columns, rows, planes,
            allocate<Sample>(std::size_t{1} * columns * rows * planes, false)};
  }

  [[nodiscard]] std::size_t pixels() const { return static_cast<std::size_t>(width) * height; }
  [[nodiscard]] std::size_t size() const { return pixels() * colours; }

  [[nodiscard]] bool has_bytes() const { return has_bytes_; }

  /// Where red (0), green (1) or blue (2) starts. A grey picture has one plane for all three.
  [[nodiscard]] std::size_t start_of(int colour) const {
    return colours == 1 ? 0 : colour * pixels();
  }

  /// Calls `action` with a pointer to the samples, of whichever type they are.
  template <class Action>
  decltype(auto) with_samples(Action&& action) const {  // NOLINT(modernize-use-nodiscard)
    return has_bytes_ ? action(samples<const std::uint8_t>()) : action(samples<const double>());
  }

  /// For whoever knows their type.
  template <class Sample = double>
  [[nodiscard]] Sample* samples() const {
    return static_cast<Sample*>(samples_.get());
  }
  [[nodiscard]] std::span<const double> plane(int colour) const {
    return {samples() + start_of(colour), pixels()};
  }
  template <class Sample = double>
  Sample& at(int x, int y, int colour = 0) {
    return samples<Sample>()[start_of(colour) + static_cast<std::size_t>(y) * width + x];
  }

 private:
  template <class Sample>
  static std::shared_ptr<Sample> allocate(std::size_t count, bool zeroed) {
    const auto bytes = std::make_shared<AlignedBytes>(count * sizeof(Sample));
    if (zeroed) std::uninitialized_value_construct_n(bytes->as<Sample>(), count);
    return {bytes, bytes->as<Sample>()};
  }

  std::shared_ptr<void> samples_;
  bool has_bytes_ = false;
};

}  // namespace retina
