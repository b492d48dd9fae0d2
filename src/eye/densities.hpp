#pragma once

#include <array>
#include <functional>
#include <string_view>

#include "core/polyline.hpp"
#include "formats/csv.hpp"

// The human retina's cells per square degree, at an eccentricity e in degrees. docs/fovea.md has
// the sources.
namespace retina {

using Density = std::function<double(double e)>;

/// Square millimetres of retina in a square degree.
double retinal_area(double e);

/// The eccentricity of a place that is `mm` from the fovea.
double degrees_at(double mm);

/// A fit to Curcio's temporal retina.
double cone_density(double e);

/// Cones per square millimetre by degrees, from a table by `ecc_deg` or else `ecc_mm`. Empty cells
/// are left out. Throws InputError.
Polyline read_cone_table(const CsvTable& table, std::string_view column);

/// A half-meridian of the visual field, with Watson's fit to its ganglion cells. Densities are of
/// ON and OFF cells together.
struct Meridian {
  const char* name;
  const char* table_column;  ///< The half of the retina that it falls on.
  double a;
  double r2;
  double re;

  /// The density of all ganglion cells, as a share of that in the fovea.
  [[nodiscard]] double falloff(double e) const;
  [[nodiscard]] double ganglion_density(double e) const;
  [[nodiscard]] double midget_density(double e) const;
  [[nodiscard]] double parasol_density(double e, double foveal_share, double added_share) const;
};

constexpr std::array<Meridian, 4> meridians{
    {{"nasal", "temporal_retina_per_mm2", 0.9729, 1.084, 7.633},
     {"temporal", "nasal_retina_per_mm2", 0.9851, 1.058, 22.14},
     {"superior", "superior_retina_per_mm2", 0.9935, 1.035, 16.35},
     {"inferior", "inferior_retina_per_mm2", 0.9960, 0.9932, 12.13}}};

}  // namespace retina
