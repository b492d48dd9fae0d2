#include "eye/mosaic.hpp"

#include "core/memory.hpp"

namespace retina {
namespace {

constexpr double table_step = 0.001;  // Degrees.

double length(Site offset) { return std::sqrt(offset.x * offset.x + offset.y * offset.y); }

}  // namespace

RadialIndex::RadialIndex(const Density& density, bool equal_area) : degrees_{{0}, {0}} {
  double integral = 0;
  for (int step = 1; step * table_step <= widest_eccentricity; ++step) {
    const double e = (step - 0.5) * table_step;
    integral += table_step * (equal_area ? 360 * std::sin(e * radians_per_degree) * density(e)
                                         : std::sqrt(density(e)));
    degrees_.x.push_back(equal_area ? std::sqrt(integral / std::numbers::pi) : integral);
    degrees_.y.push_back(step * table_step);
  }
}

double RadialIndex::at(double degrees) const {
  const std::vector<double>& indices = degrees_.x;
  const double place = degrees / table_step;
  const std::size_t below = std::min(static_cast<std::size_t>(place), indices.size() - 2);
  return std::lerp(indices[below], indices[below + 1], place - static_cast<double>(below));
}

Mosaic::Mosaic(Eyeball eye, const Density& density, std::shared_ptr<const Mosaic> cones)
    : eye_(std::move(eye)),
      view_(eye_.camera, eye_.gaze),
      cones_(std::move(cones)),
      index_(density, eye_.equal_area) {
  const auto side = [&](int pixels) {
    return 2 * std::floor(index_.at(eye_.camera.eccentricity(pixels / 2.0)));
  };
  const double columns = side(eye_.camera.width);
  const double rows = side(eye_.camera.height);
  check_frame_size(columns, rows, "for this field of view, the matrix");
  constexpr double bytes_per_element = 24;
  check_memory_need(bytes_per_element * columns * rows);
  width_ = static_cast<int>(columns);
  height_ = static_cast<int>(rows);
  types.resize(std::size_t{1} * width_ * height_);
  for (int y = height_ / 2; y < height_; ++y) {
    for (int x = width_ / 2; x < width_; ++x)
      eccentricities_.push_back(index_.degrees_at(length(offset(x, y))));
  }
}

std::vector<double> Mosaic::for_quarter(const std::function<double(double, double)>& value) const {
  std::vector<double> values;
  values.reserve(eccentricities_.size());
  for (int y = height_ / 2; y < height_; ++y) {
    for (int x = width_ / 2; x < width_; ++x)
      values.push_back(value(eccentricities_[values.size()], length(offset(x, y))));
  }
  return values;
}

std::vector<double> Mosaic::tangent_scales() const {
  return for_quarter([](double degrees, double radius) {
    return std::tan(degrees * radians_per_degree) / radius;
  });
}

Site Mosaic::site(int x, int y) const {
  const Site place = offset(x, y);
  const double scale = eccentricity(x, y) / length(place);
  return {scale * place.x, scale * place.y};
}

bool Mosaic::matches(const Warp& other) const {
  const auto* mosaic = dynamic_cast<const Mosaic*>(&other);
  return mosaic != nullptr && eye_.gaze == mosaic->eye_.gaze &&
         eccentricities_ == mosaic->eccentricities_ && types == mosaic->types;
}

}  // namespace retina
