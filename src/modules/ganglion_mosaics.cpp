// The ganglion cells that read a cone mosaic: midget, parasol and blue-yellow.
#include "eye/field_sums.hpp"
#include "modules/module.hpp"

namespace retina {
namespace {

using DensityOf = Density(const Parameters&, Meridian);

Density midgets(const Parameters& /*p*/, Meridian meridian) {
  return [=](double e) { return meridian.midget_density(e); };
}

Density parasols(const Parameters& p, Meridian meridian) {
  return [=, c = p.number("C"), k = p.number("K")](double e) {
    return meridian.parasol_density(e, c, k);
  };
}

Density blue_yellow_cells(const Parameters& p, Meridian meridian) {
  return [=, share = p.number("share")](double e) { return share * meridian.ganglion_density(e); };
}

double on_share(const Parameters& p) { return 1 / (1 + p.number_or("OFF_per_ON", 0)); }

template <DensityOf density_of>
Grid grid(const GridSetup& setup) {
  const Parameters& p = setup.parameters;
  const std::shared_ptr<const Mosaic> cones = Mosaic::of(setup.input);
  if (!cones || cones->cones())
    throw InputError("this module must read a ConeMosaic, or modules that follow one", p.where());
  return grid_of(located(p.where(), [&] {
    return place_ganglion_cells(cones, density_of(p, cones->eye().meridian), on_share(p));
  }));
}

/// n for the cells of one polarity, whose fields cover the retina `coverage` times.
Density cones_per_field(const ModuleSetup& setup, DensityOf density_of, double share) {
  const Eyeball& eye = Mosaic::of(setup.input.grid)->eye();
  return [cones = eye.cones, cells = density_of(setup.parameters, eye.meridian),
          factor = setup.parameters.number("coverage") / share](double e) {
    return factor * cones(e) / cells(e);
  };
}

Circuit with_rule(const ModuleSetup& setup, const FieldRule& rule) {
  return located(setup.module.where, [&] {
    return make_field_sums(setup.input, setup.layout, rule,
                           setup.parameters.text("response") == "byte");
  });
}

template <DensityOf density_of>
Circuit make_centre_surround(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const Density off = cones_per_field(setup, density_of, 1 - on_share(p));
  const double on_factor =
      p.given("ON_radius") ? std::pow(p.number("ON_radius"), 2) : p.number("OFF_per_ON");
  const double centres = p.given("centre_radius") ? std::pow(p.number("centre_radius"), -2) : 9;
  const bool n_is_centre = p.text("n_counts") == "centre";
  const auto sizes = [&](double degrees, Polarity polarity) {
    const double n = off(degrees) * (polarity == on_cell ? on_factor : 1);
    return n_is_centre ? FieldRule::Sizes{n, n * centres} : FieldRule::Sizes{n / centres, n};
  };
  return with_rule(setup, {sizes, p.flag("S_in_centre") ? all_cones : l_and_m_cones});
}

Circuit make_blue_yellow(const ModuleSetup& setup) {
  if (std::ranges::count(setup.input.grid.warp->types, s_cone) == 0)
    throw InputError("this module needs S cones, and the mosaic has none", setup.module.where);
  const Density n = cones_per_field(setup, blue_yellow_cells, 1);
  return with_rule(setup, {[&](double degrees, Polarity /*polarity*/) {
                             return FieldRule::Sizes{n(degrees), n(degrees)};
                           },
                           s_cones, l_and_m_cones, true});
}

std::vector<Parameter> field_parameters(const char* coverage) {
  return {{.name = "coverage",
           .meaning = "how many fields of one polarity hold each cone",
           .range = positive,
           .fallback = coverage},
          {.name = "response",
           .meaning = "a byte, or c - s as it is",
           .kind = Kind::text,
           .fallback = "byte",
           .choices = {"byte", "linear"}}};
}

std::vector<Parameter> centre_surround_parameters(const char* coverage) {
  return field_parameters(coverage) +
         std::vector<Parameter>{
             {.name = "centre_radius",
              .meaning = "as a share of the field's; left out, a third",
              .range = {0, 1, true}},
             {.name = "n_counts",
              .meaning = "whether n is the whole field or the centre",
              .kind = Kind::text,
              .fallback = "field",
              .choices = {"field", "centre"}},
             {.name = "S_in_centre",
              .meaning = "without S cones, a centre grows until it holds an L or M cone",
              .kind = Kind::flag,
              .fallback = "True"},
             {.name = "OFF_per_ON",
              .meaning = "the ratio of their densities, and so of their columns",
              .range = {0.01, 100},
              .fallback = "1"},
             {.name = "ON_radius",
              .meaning =
                  "of an ON field over that of an OFF field; left out, what their coverage gives",
              .range = positive}};
}

constexpr const char* centre_surround_equation =
    "the field is the n nearest cones,  n = coverage (cone density)/(density of the cell's "
    "polarity)\n"
    "c and s are the means of its centre and its surround; s = 0 if there is none\n"
    "byte:  ON = floor(128 + (c - s)/2),  OFF = floor(128 - (c - s)/2),  within 0 to 255\n"
    "linear:  ON = c - s,  OFF = s - c";

}  // namespace

ModuleType midget_cells() {
  return {
      {.name = "MidgetCells",
       .summary =
           "The parvocellular output of a cone mosaic. Odd columns are ON cells and even ones OFF.",
       .equation = centre_surround_equation,
       .parameters = centre_surround_parameters("1"),
       .grid = grid<midgets>},
      make_centre_surround<midgets>};
}

ModuleType parasol_cells() {
  const std::vector<Parameter> own{
      {.name = "C",
       .meaning = "their density in the fovea, as a share of the midgets'",
       .range = {0, 1, true},
       .fallback = "0.04"},
      {.name = "K",
       .meaning = "what that share gains far out",
       .range = {0, 1},
       .fallback = "0.2"}};
  return {
      {.name = "ParasolCells",
       .summary =
           "The magnocellular output of a cone mosaic. Odd columns are ON cells and even ones OFF.",
       .equation = centre_surround_equation,
       .parameters = own + centre_surround_parameters("4"),
       .grid = grid<parasols>},
      make_centre_surround<parasols>};
}

ModuleType blue_yellow_layer() {
  const std::vector<Parameter> own{
      {.name = "share",
       .meaning = "of all ganglion cells, at every eccentricity; an assumption",
       .range = {0, 1, true},
       .fallback = "0.05"}};
  return {
      {.name = "BlueYellowCells",
       .summary =
           "Blue-ON cells of a cone mosaic, which set S cones against L and M cones in one field.",
       .equation = "the field is the n nearest cones,  n = coverage (cone density)/(cell density); "
                   "it grows until it holds an S cone\n"
                   "c is the mean of its S cones, and s that of the others\n"
                   "byte:  floor(128 + (c - s)/2),  within 0 to 255;  linear:  c - s",
       .parameters = own + field_parameters("4"),
       .grid = grid<blue_yellow_cells>},
      make_blue_yellow};
}

}  // namespace retina
