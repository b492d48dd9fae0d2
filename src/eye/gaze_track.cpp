#include "eye/gaze_track.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "formats/csv.hpp"

namespace retina {
namespace {

bool is_on_frame(Site gaze, const Camera& camera) {
  return std::hypot(gaze.x, gaze.y) < 90 && camera.sees(View(camera, gaze).pixel_of({}));
}

}  // namespace

std::vector<Parameter> GazeTrack::parameters() {
  return std::vector<Parameter>{
             {.name = "gaze",
              .meaning = "[x, y] of the point to look at; left out, the middle",
              .kind = Kind::numbers},
             {.name = "gaze_file",
              .meaning = "a CSV file of time_ms, x and y to follow; the gaze is interpolated, and "
                         "held beyond its ends",
              .kind = Kind::text},
             {.name = "gaze_unit",
              .meaning = "of both: degrees from the middle, or pixels from the top left corner",
              .kind = Kind::text,
              .fallback = "degrees",
              .choices = {"degrees", "pixels"}}} +
         EyeMovements::parameters();
}

void GazeTrack::check(const Parameters& p, Diagnostics& diagnostics) {
  if (p.given("gaze") && p.numbers("gaze").size() != 2)
    diagnostics.error(p.where("gaze"), "'gaze' must be two numbers, [x, y]");
  EyeMovements::check(p, diagnostics);
}

Site GazeTrack::resting(const Parameters& p, const Camera& camera) {
  if (!p.given("gaze")) return {};
  Site gaze{p.numbers("gaze")[0], p.numbers("gaze")[1]};
  if (p.text("gaze_unit") == "pixels") gaze = camera.site_of(gaze);
  if (!is_on_frame(gaze, camera)) {
    throw InputError(
        fmt::format(
            "'gaze' is in {}, and lies off the frame of {} x {} pixels, or {:.3g} x {:.3g} degrees",
            p.text("gaze_unit"), camera.width, camera.height,
            2 * camera.eccentricity(camera.width / 2.0),
            2 * camera.eccentricity(camera.height / 2.0)),
        p.where("gaze"));
  }
  return gaze;
}

GazeTrack::GazeTrack(const Model& model, const Parameters& p, const Camera& camera,
                     std::uint64_t seed)
    : camera_(camera),
      clock_(model.clock()),
      in_pixels_(p.text("gaze_unit") == "pixels"),
      resting_(resting(p, camera)),
      movements_(p, clock_, seed) {
  if (!p.given("gaze_file")) return;
  const CsvTable table = located(p.where("gaze_file"),
                                 [&] { return CsvTable::read(model.locate(p.text("gaze_file"))); });
  const auto column = [&](const char* name, std::size_t place) {
    return table.header().empty() ? place : table.column(name);
  };
  const std::vector<double> times = table.rising_numbers(column("time_ms", 0));
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::optional<double> x = table.number_if_any(row, column("x", 1));
    const std::optional<double> y = table.number_if_any(row, column("y", 2));
    if (!x || !y) continue;  // A blink.
    if (!in_pixels_ && std::hypot(*x, *y) >= 90)
      throw InputError("this is 90 degrees or more from the middle; for pixels, set 'gaze_unit'",
                       table.where(row, column("x", 1)));
    x_.x.push_back(times[row]);
    x_.y.push_back(*x);
    y_.y.push_back(*y);
  }
  y_.x = x_.x;
  if (x_.x.empty()) throw InputError("no row has both x and y", table.where());
}

void GazeTrack::remark_on_file(const Model& model, const Location& where,
                               Diagnostics& diagnostics) const {
  const auto rows = static_cast<double>(x_.x.size());
  const double first = x_.x.front();
  const double span = x_.x.back() - first;
  const double duration = model.ends_with_input ? 0 : model.settings.number_or("SimTime", 0);
  // No tracker takes 5,000 samples a second, and its own clock is seldom the run's.
  const bool is_brief = span < std::max(std::min(0.2, clock_.dt) * (rows - 1), duration / 100);
  const bool is_late = first >= (duration > 0 ? duration : std::max(span, 10'000.0));
  if (rows > 1 && (is_brief || is_late || x_.x.back() <= 0)) {
    diagnostics.warn(
        where,
        fmt::format(
            "the gaze moves only from {} to {} ms; its times must be in ms from the run's start",
            first, x_.x.back()));
  }
  std::size_t outside = 0;
  for (std::size_t row = 0; row < x_.x.size(); ++row) {
    const Site aim{x_.y[row], y_.y[row]};
    outside += is_on_frame(in_pixels_ ? camera_.site_of(aim) : aim, camera_) ? 0 : 1;
  }
  if (outside > 0) {
    diagnostics.warn(
        where,
        fmt::format(
            "in {} of {} the gaze is off the frame, where cones read its edge; 'gaze_unit' is {}",
            outside, counted(std::ssize(x_.x), "row"), in_pixels_ ? "pixels" : "degrees"));
  }
}

Site GazeTrack::at(int trial, Step step) {
  Site aim = resting_;
  if (!x_.x.empty()) {
    aim = {x_(clock_.time(step)), y_(clock_.time(step))};
    if (in_pixels_) aim = camera_.site_of(aim);
  }
  const auto [fixation, drift] = movements_.at(trial, step);
  return {aim.x + fixation.real() + drift.real(), aim.y + fixation.imag() + drift.imag()};
}

}  // namespace retina
