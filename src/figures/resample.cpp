#include "figures/resample.hpp"

#include <vector>

namespace retina {
namespace {

/// Gives a plane's values one row of pixels at a time.
class Resampler {
 public:
  Resampler(const StretchedPlane& plane, int pixels) : plane_(plane), pixels_(pixels) {
    if (plane.across.cells_per_pixel == 1 && plane.across.cells == pixels) return;
    for (int x = 0; x < pixels; ++x) runs_.push_back(plane.across.run_at(x));
  }

  /// Valid until the next call.
  std::span<const double> row(int y) {
    const std::span<const double> line = mean_of_rows(plane_.down.run_at(y));
    if (runs_.empty()) return line;
    for (std::size_t x = 0; x < pixels_.size(); ++x) {
      const auto [first, end] = runs_[x];
      double sum = line[first];
      for (int n = first + 1; n < end; ++n) sum += line[n];
      pixels_[x] = end - first == 1 ? sum : sum / (end - first);
    }
    return pixels_;
  }

 private:
  [[nodiscard]] std::span<const double> cells(int y) const {
    return plane_.values.subspan(y * plane_.stride, plane_.across.cells);
  }

  std::span<const double> mean_of_rows(Stretch::Run rows) {
    if (rows.end - rows.first == 1) return cells(rows.first);
    const double weight = 1.0 / (rows.end - rows.first);
    means_.assign(plane_.across.cells, 0);
    for (int y = rows.first; y < rows.end; ++y) {
      std::ranges::transform(means_, cells(y), means_.begin(),
                             [weight](double mean, double value) { return mean + weight * value; });
    }
    return means_;
  }

  StretchedPlane plane_;
  std::vector<Stretch::Run> runs_;  ///< Empty where cells and pixels match one to one.
  std::vector<double> means_;
  std::vector<double> pixels_;
};

/// Calls paint(y, bytes) for each row of `box`, but copies a row that repeats the one above.
template <class Paint>
void paint_rows(Image& image, Region box, Stretch down, Paint paint) {
  for (int y = 0; y < box.height; ++y) {
    std::uint8_t* bytes = &image.rgb[image.offset(box.x, box.y + y)];
    if (y > 0 && down.run_at(y) == down.run_at(y - 1)) {
      std::copy_n(bytes - image.offset(0, 1), 3 * box.width, bytes);
    } else {
      paint(y, bytes);
    }
  }
}

}  // namespace

Stretch::Run Stretch::run_at(int pixel) const {
  if (cells_per_pixel <= 1) return {cell_at(pixel), cell_at(pixel) + 1};
  const auto edge = [this](int n) { return static_cast<int>(std::lround(n * cells_per_pixel)); };
  return {std::min(edge(pixel), cells - 1), std::min(edge(pixel + 1), cells)};
}

void draw_plane(Image& image, Region box, const StretchedPlane& plane, ColourMap colours) {
  Resampler resampler(plane, box.width);
  paint_rows(image, box, plane.down, [&resampler, colours](int y, std::uint8_t* bytes) {
    for (const double value : resampler.row(y)) {
      const Colour colour = colours(value);
      *bytes++ = colour.red;
      *bytes++ = colour.green;
      *bytes++ = colour.blue;
    }
  });
}

void draw_colour_planes(Image& image, Region box, const std::array<StretchedPlane, 3>& planes,
                        double white) {
  std::array<Resampler, 3> resamplers{
      {{planes[0], box.width}, {planes[1], box.width}, {planes[2], box.width}}};
  paint_rows(image, box, planes[0].down, [&](int y, std::uint8_t* bytes) {
    const double gain = 255 / white;
    for (std::size_t colour = 0; colour < 3; ++colour) {
      const std::span<const double> row = resamplers[colour].row(y);
      for (std::size_t x = 0; x < row.size(); ++x) {
        // In this order, NaN comes out as 0.
        const double level = std::min(std::max(0.0, row[x] * gain + 0.5), 255.0);
        bytes[3 * x + colour] = static_cast<std::uint8_t>(level);
      }
    }
  });
}

}  // namespace retina
