#include <fmt/core.h>

#include "eye/cone_sampler.hpp"
#include "eye/mosaic.hpp"
#include "modules/module.hpp"

namespace retina {
namespace {

Density density_from_table(const GridSetup& setup, const Meridian& meridian,
                           double needed_degrees) {
  const Parameters& p = setup.parameters;
  const std::string column =
      p.given("density_column") ? p.text("density_column") : meridian.table_column;
  const Polyline table = located(p.where("density_file"), [&] {
    return read_cone_table(CsvTable::read(setup.model.locate(p.text("density_file"))), column);
  });
  if (table.x.back() < needed_degrees) {
    throw InputError(
        fmt::format(
            "the column '{}' ends at {:.4g} degrees, and the frame reaches {:.4g}; lower 'fov'",
            column, table.x.back(), needed_degrees),
        p.where("density_file"));
  }
  return [table](double e) { return table(e) * retinal_area(e); };
}

Eyeball eyeball(const GridSetup& setup) {
  const Parameters& p = setup.parameters;
  const Camera camera = Camera::with_field(setup.input.width, setup.input.height, p.number("fov"));
  Eyeball eye{camera, GazeTrack::resting(p, camera),
              *std::ranges::find(meridians, p.text("meridian"), &Meridian::name), cone_density,
              p.text("layout") == "equal-area"};
  if (p.given("density_file"))
    eye.cones = density_from_table(
        setup, eye.meridian, camera.corner_eccentricity() + std::hypot(eye.gaze.x, eye.gaze.y));
  if (p.flag("limit_to_pixels"))
    eye.cones = [camera, cones = eye.cones](double e) {
      return std::min(cones(e), camera.pixel_density(e));
    };
  return eye;
}

Grid grid(const GridSetup& setup) {
  const Parameters& p = setup.parameters;
  const Eyeball eye = eyeball(setup);
  if (p.given("gaze_file"))
    GazeTrack(setup.model, p, eye.camera, 0)
        .remark_on_file(setup.model, p.where("gaze_file"), setup.diagnostics);
  const auto mosaic =
      located(p.where("fov"), [&] { return std::make_shared<Mosaic>(eye, eye.cones, nullptr); });
  const double l = p.number("L");
  const double l_or_m = l + p.number("M");
  const double all = l_or_m + p.number("S");
  const View view(eye.camera, eye.gaze);
  const std::vector<double> scales = mosaic->tangent_scales();
  auto type = mosaic->types.begin();
  for (int y = 0; y < mosaic->height(); ++y) {
    RandomDraws random = setup.random.at(0, y, 0);
    for (int x = 0; x < mosaic->width(); ++x, ++type) {
      const double draw = all * random.uniform();
      const double scale = scales[mosaic->in_quarter(x, y)];
      const Site offset = mosaic->offset(x, y);
      if (mosaic->is_in_reach(x, y) &&
          eye.camera.sees(view.pixel_along(scale * offset.x, scale * offset.y)))
        *type = l_cone + static_cast<int>(draw >= l) + static_cast<int>(draw >= l_or_m);
    }
  }
  return grid_of(mosaic);
}

Circuit make(const ModuleSetup& setup) {
  const Camera& camera = Mosaic::of(setup.layout.grid)->eye().camera;
  Circuit circuit;
  circuit.add(make_cone_sampler(setup.layout, setup.frames(),
                                GazeTrack(setup.model, setup.parameters, camera, setup.seed),
                                setup.parameters.text("sampling") == "footprint"),
              {});
  return circuit;
}

void check(const Parameters& p, Diagnostics& diagnostics) {
  if (p.number("L") + p.number("M") + p.number("S") == 0)
    diagnostics.error(p.where("L"), "one of 'L', 'M' and 'S' must be above 0");
  if (!p.given("density_file"))
    p.warn_unused({"density_column"}, "without 'density_file'", diagnostics);
  GazeTrack::check(p, diagnostics);
}

}  // namespace

ModuleType cone_mosaic() {
  const auto share = [](const char* name, const char* meaning, const char* fallback) {
    return Parameter{.name = name, .meaning = meaning, .range = {0, 1e9}, .fallback = fallback};
  };
  std::vector<std::string> meridian_names(meridians.size());
  std::ranges::transform(meridians, meridian_names.begin(), &Meridian::name);
  const std::vector<Parameter> own{
      {.name = "fov",
       .meaning = "the camera's horizontal field of view",
       .unit = "degrees",
       .range = {0, 170, true},
       .required = true},
      share("L", "share of cones that report red", "63.3"),
      share("M", "of those that report green", "31.7"),
      share("S", "and blue; only the ratios count", "5"),
      {.name = "meridian",
       .meaning =
           "of the visual field, whose ganglion cells and table column apply in every direction",
       .kind = Kind::text,
       .fallback = "nasal",
       .choices = meridian_names},
      {.name = "layout",
       .meaning = "of this and later matrices: true spacing along each radius, or true counts",
       .kind = Kind::text,
       .fallback = "radial",
       .choices = {"radial", "equal-area"}},
      {.name = "density_file",
       .meaning = "a CSV table of cones per square mm by 'ecc_deg' or 'ecc_mm', in the place of "
                  "the formula",
       .kind = Kind::text},
      {.name = "density_column",
       .meaning = "its column; left out, the meridian's",
       .kind = Kind::text},
      {.name = "limit_to_pixels",
       .meaning = "places no more cones than the camera has pixels there",
       .kind = Kind::flag,
       .fallback = "False"},
      {.name = "sampling",
       .meaning = "one pixel, or the mean over a square with the cone's share of them",
       .kind = Kind::text,
       .fallback = "pixel",
       .choices = {"pixel", "footprint"}}};
  return {
      {.name = "ConeMosaic",
       .summary = "The cones of a human eye behind a pinhole camera, as a matrix with the fovea in "
                  "its middle. It reads the stimulus itself, and takes no connection.",
       .equation = "y = the red, green or blue of the pixel in the cone's direction, scaled so "
                   "that white is 255\n"
                   "y = 0 where the matrix reaches beyond the frame\n"
                   "each cone draws its type once; the seed and the id decide, and trials do not",
       .parameters = own + GazeTrack::parameters(),
       .check = check,
       .ports = [](const Parameters& /*parameters*/, Ports /*connected*/) { return Ports{}; },
       .grid = grid},
      make};
}

}  // namespace retina
