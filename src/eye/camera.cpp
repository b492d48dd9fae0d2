#include "eye/camera.hpp"

namespace retina {

Site Camera::site_of(Site pixel) const {
  const Site offset{pixel.x - width / 2.0, pixel.y - height / 2.0};
  const double distance = std::hypot(offset.x, offset.y);
  const double scale = distance == 0 ? 0 : eccentricity(distance) / distance;
  return {scale * offset.x, scale * offset.y};
}

View::View(const Camera& camera, Site gaze) : camera_(camera) {
  const double degrees = std::hypot(gaze.x, gaze.y);
  const double x = degrees == 0 ? 0 : gaze.x / degrees;
  const double y = degrees == 0 ? 0 : gaze.y / degrees;
  const double sine = std::sin(degrees * radians_per_degree);
  const double loss = std::cos(degrees * radians_per_degree) - 1;
  turn_ = {1 + loss * x * x, loss * x * y, sine * x,  loss * x * y, 1 + loss * y * y,
           sine * y,         -sine * x,    -sine * y, 1 + loss};
}

Site View::pixel_of(Site site) const {
  const double degrees = std::hypot(site.x, site.y);
  const double scale = degrees == 0 ? 0 : std::tan(degrees * radians_per_degree) / degrees;
  return pixel_along(scale * site.x, scale * site.y);
}

}  // namespace retina
