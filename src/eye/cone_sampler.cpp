#include "eye/cone_sampler.hpp"

#include "eye/mosaic.hpp"

namespace retina {
namespace {

/// The mean of a plane over a square about `centre`, as far as that is on the frame.
template <class Sample>
double mean_over(const Sample* plane, const Camera& camera, Site centre, double side) {
  const double left = std::max(centre.x - side / 2, 0.0);
  const double top = std::max(centre.y - side / 2, 0.0);
  const double right = std::min<double>(centre.x + side / 2, camera.width);
  const double bottom = std::min<double>(centre.y + side / 2, camera.height);
  double sum = 0;
  for (auto y = static_cast<int>(top); y < bottom; ++y) {
    const Sample* const row = plane + std::size_t{1} * y * camera.width;
    double row_sum = 0;
    for (auto x = static_cast<int>(left); x < right; ++x)
      row_sum += row[x] * (std::min(x + 1.0, right) - std::max<double>(x, left));
    sum += row_sum * (std::min(y + 1.0, bottom) - std::max<double>(y, top));
  }
  return sum / ((right - left) * (bottom - top));
}

template <class T>
class ConeSampler final : public LayerOperator {
 public:
  ConeSampler(Layout layout, const Frames& frames, GazeTrack gaze, bool averages)
      : layout_(std::move(layout)),
        mosaic_(*Mosaic::of(layout_.grid)),
        camera_(mosaic_.eye().camera),
        frames_(frames),
        gaze_(std::move(gaze)),
        scales_(mosaic_.tangent_scales()) {
    if (averages) {
      spacings_ = mosaic_.for_quarter([&](double degrees, double /*radius*/) {
        return 1 / std::sqrt(mosaic_.eye().cones(degrees));
      });
    }
  }

  [[nodiscard]] std::size_t strips() const override { return layout_.bands(); }
  [[nodiscard]] std::size_t scratch_bytes() const override {
    return mosaic_.width() * sizeof(std::int32_t);
  }

  void prepare(int trial, Step first, int count) override {
    const Site last = gazes_.empty() ? mosaic_.eye().gaze : gazes_.back();
    first_ = first;
    gazes_.resize(count);
    for (int k = 0; k < count; ++k) gazes_[k] = gaze_.at(trial, first + k);
    // A gaze that rests has its pixels looked up once.
    if (spacings_.empty() && gazes_[0] != kept_gaze_ && gazes_[0] == gazes_.back() &&
        (count > 1 || gazes_[0] == last)) {
      kept_gaze_ = gazes_[0];
      kept_pixels_.resize(mosaic_.types.size());
      for (int y = 0; y < mosaic_.height(); ++y)
        find_pixels(View(camera_, gazes_[0]), y, &kept_pixels_[start_of(y)]);
    }
  }

  void spread(const Spread& task) const override {
    const Frame& frame = frames_.steps[task.step - frames_.first_step];
    const Site gaze = gazes_[task.step - first_];
    const View view(camera_, gaze);
    const int top = static_cast<int>(task.strip) * layout_.band_rows();
    for (int y = top; y < std::min(top + layout_.band_rows(), mosaic_.height()); ++y) {
      auto* const found = reinterpret_cast<std::int32_t*>(task.scratch);
      if (gaze != kept_gaze_ && spacings_.empty()) find_pixels(view, y, found);
      T* const row = reinterpret_cast<T*>(task.output) + y * layout_.stride();
      const std::int32_t* const pixels = gaze == kept_gaze_ ? &kept_pixels_[start_of(y)] : found;
      if (spacings_.empty() && is_as_stored(frame)) {
        copy_row(*frame.terms[0].picture, y, pixels, row);
      } else {
        mix_row(frame, view, y, pixels, row);
      }
      std::fill(row + mosaic_.width(), row + layout_.stride(), row[mosaic_.width() - 1]);
    }
  }

  /// It only checks, and bytes as they are stored need no check.
  [[nodiscard]] bool has_second_phase() const override {
    return !std::ranges::all_of(frames_.steps, [&](const Frame& frame) {
      return is_as_stored(frame) && frame.terms[0].picture->with_samples(
                                        [](const auto* samples) { return sizeof *samples == 1; });
    });
  }

  [[nodiscard]] bool finish(std::size_t band, std::byte* output,
                            std::byte* /*scratch*/) const override {
    if (!has_second_phase()) return true;
    const T* const cells = reinterpret_cast<const T*>(output);
    const std::size_t end = std::min((band + 1) * layout_.band_bytes(), layout_.bytes());
    return std::all_of(cells + band * layout_.band_bytes() / sizeof(T), cells + end / sizeof(T),
                       [](T value) { return std::isfinite(value); });
  }

 private:
  [[nodiscard]] std::size_t start_of(int y) const { return std::size_t{1} * y * mosaic_.width(); }

  /// Whether a frame is one picture, whose values need no scaling.
  [[nodiscard]] bool is_as_stored(const Frame& frame) const {
    return frame.count == 1 && frame.terms[0].weight == 1 && frames_.white == 255 &&
           frame.uniform == std::array<double, 3>{};
  }

  [[nodiscard]] Site place_of(const View& view, int x, int y) const {
    constexpr double inside = 1e-6;
    const Site offset = mosaic_.offset(x, y);
    const double scale = scales_[mosaic_.in_quarter(x, y)];
    const Site pixel = view.pixel_along(scale * offset.x, scale * offset.y);
    return {std::min(std::max(0.0, pixel.x), camera_.width - inside),
            std::min(std::max(0.0, pixel.y), camera_.height - inside)};
  }

  [[nodiscard]] std::int32_t index_of(Site place) const {
    return static_cast<int>(place.y) * camera_.width + static_cast<int>(place.x);
  }

  void find_pixels(const View view, int y, std::int32_t* __restrict pixels) const {
    for (int x = 0; x < mosaic_.width(); ++x) pixels[x] = index_of(place_of(view, x, y));
  }

  /// By type of cone.
  template <class Sample>
  static std::array<const Sample*, 4> planes_of(const Picture& picture, const Sample* samples) {
    return {samples, samples, samples + picture.start_of(1), samples + picture.start_of(2)};
  }

  void copy_row(const Picture& picture, int y, const std::int32_t* pixels, T* row) const {
    constexpr int cones_ahead = 64;
    const std::uint8_t* const types = &mosaic_.types[start_of(y)];
    const int width = mosaic_.width();
    picture.with_samples([&](const auto* samples) {
      const auto planes = planes_of(picture, samples);
      for (int x = 0; x < width; ++x) {
        // A row of cones curves across the frame's rows, which the processor cannot foresee.
        if (x + cones_ahead < width)
          __builtin_prefetch(planes[types[x + cones_ahead]] + pixels[x + cones_ahead]);
        row[x] = types[x] == 0 ? 0 : static_cast<T>(planes[types[x]][pixels[x]]);
      }
    });
  }

  void mix_row(const Frame& frame, const View& view, int y, const std::int32_t* pixels,
               T* row) const {
    const std::uint8_t* const types = &mosaic_.types[start_of(y)];
    const int width = mosaic_.width();
    const double gain = 255 / frames_.white;
    // This goes by type, and gives 0 where there is no cone.
    const std::array<double, 4> uniform{0, gain * frame.uniform[0], gain * frame.uniform[1],
                                        gain * frame.uniform[2]};
    if (frame.count == 0) {
      for (int x = 0; x < width; ++x) row[x] = static_cast<T>(uniform[types[x]]);
    }
    for (int i = 0; i < frame.count; ++i) {
      const Picture& picture = *frame.terms[i].picture;
      const double weight = gain * frame.terms[i].weight;
      picture.with_samples([&](const auto* samples) {
        const auto planes = planes_of(picture, samples);
        for (int x = 0; x < width; ++x) {
          const double before = i == 0 ? uniform[types[x]] : row[x];
          const double light = spacings_.empty() ? planes[types[x]][pixels[x]]
                                                 : footprint_mean(planes[types[x]], view, x, y);
          row[x] = types[x] == 0 ? 0 : static_cast<T>(before + weight * light);
        }
      });
    }
  }

  /// A cone's footprint is the square that holds its share of the pixels.
  template <class Sample>
  double footprint_mean(const Sample* plane, const View& view, int x, int y) const {
    const Site place = place_of(view, x, y);
    const double u = (place.x - camera_.width / 2.0) / camera_.focal;
    const double v = (place.y - camera_.height / 2.0) / camera_.focal;
    const double secant = std::sqrt(1 + u * u + v * v);
    const double side = camera_.focal * radians_per_degree * secant * std::sqrt(secant) *
                        spacings_[mosaic_.in_quarter(x, y)];
    return side <= 1 ? plane[index_of(place)] : mean_over(plane, camera_, place, side);
  }

  Layout layout_;
  const Mosaic& mosaic_;
  Camera camera_;
  const Frames& frames_;
  GazeTrack gaze_;
  std::vector<double> scales_;
  std::vector<double> spacings_;  ///< In degrees; empty unless footprints are averaged.
  Step first_ = 0;
  std::vector<Site> gazes_;
  std::optional<Site> kept_gaze_;
  std::vector<std::int32_t> kept_pixels_;
};

}  // namespace

Operator make_cone_sampler(const Layout& layout, const Frames& frames, GazeTrack gaze,
                           bool averages) {
  return with_cell_type(layout.precision, [&]<class T>(T /*type*/) {
    return Operator{
        .layer = std::make_unique<ConeSampler<T>>(layout, frames, std::move(gaze), averages)};
  });
}

}  // namespace retina
