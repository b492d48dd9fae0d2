#include "eye/densities.hpp"

#include <algorithm>
#include <cmath>

namespace retina {
namespace {

constexpr double foveal_cones = 14804.6;
constexpr double foveal_ganglion_cells = 33163.2;
constexpr double half_midget_degrees = 41.03;

}  // namespace

double retinal_area(double e) { return 0.0752 + e * (5.846e-5 + e * (-1.064e-5 + e * 4.116e-8)); }

double degrees_at(double mm) {
  return mm * (3.556 + mm * (0.05993 + mm * (-0.007358 + mm * 3.027e-4)));
}

double cone_density(double e) {
  const double u = std::log1p(e);
  return retinal_area(e) * std::exp((0.18203247 * u - 1.74195991) * u + 12.18370016);
}

Polyline read_cone_table(const CsvTable& table, std::string_view column) {
  const bool is_in_mm = table.find_column("ecc_mm") && !table.find_column("ecc_deg");
  std::vector<double> degrees = table.rising_numbers(table.column(is_in_mm ? "ecc_mm" : "ecc_deg"));
  if (is_in_mm) std::ranges::transform(degrees, degrees.begin(), degrees_at);
  const std::size_t index = table.column(column);
  Polyline densities;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::optional<double> density = table.number_if_any(row, index);
    if (!density) continue;
    if (*density <= 0)
      throw InputError("a density must be above 0; leave a gap empty", table.where(row, index));
    densities.x.push_back(degrees[row]);
    densities.y.push_back(*density);
  }
  if (densities.x.empty() || densities.x[0] > 0)
    throw InputError("the densities must start at 0 degrees", table.where(0, index));
  return densities;
}

double Meridian::falloff(double e) const {
  return a / ((1 + e / r2) * (1 + e / r2)) + (1 - a) * std::exp(-e / re);
}

double Meridian::ganglion_density(double e) const { return foveal_ganglion_cells * falloff(e); }

double Meridian::midget_density(double e) const {
  return 2 * foveal_cones * falloff(e) / (1 + e / half_midget_degrees);
}

double Meridian::parasol_density(double e, double foveal_share, double added_share) const {
  return 2 * foveal_cones * falloff(e) *
         (foveal_share + added_share * e / (e + half_midget_degrees));
}

}  // namespace retina
