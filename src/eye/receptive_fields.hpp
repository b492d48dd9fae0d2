#pragma once

#include <bitset>

#include "eye/mosaic.hpp"

namespace retina {

/// In elements of the cone matrix.
struct ConeOffset {
  int x = 0;
  int y = 0;
};

/// The offsets from a home cone, by distance, then y, then x. A field is the first so many.
const std::vector<ConeOffset>& ranked_offsets();

/// By ConeType.
using ConeTypes = std::bitset<4>;
constexpr ConeTypes all_cones{0b1110};
constexpr ConeTypes s_cones{1U << s_cone};
constexpr ConeTypes l_and_m_cones{1U << l_cone | 1U << m_cone};

/// How a kind of ganglion cell reads the cones.
struct FieldRule {
  struct Sizes {
    double centre;
    double whole;
  };

  /// In cones, at an eccentricity; fractions are dropped.
  std::function<Sizes(double degrees, Polarity)> sizes;
  ConeTypes centre = all_cones;
  ConeTypes surround = all_cones;
  bool surround_spans_centre = false;
};

/// One cell's field. Its centre and its whole are so many ranks, of which some hold a cone that
/// counts.
struct Field {
  int centre_ranks = 0;
  int whole_ranks = 0;
  int centre_cones = 0;
  int surround_cones = 0;
  int type = 0;  ///< A Polarity.

  auto operator<=>(const Field&) const = default;
};

/// Finds the cones of a ganglion mosaic's cells.
class FieldFinder {
 public:
  explicit FieldFinder(const Mosaic& cells);

  /// The cone in a cell's own direction. It may be off the matrix.
  [[nodiscard]] ConeOffset home_of(int x, int y) const;

  /// A centre grows until it holds a cone that counts. Throws InputError if a field passes the
  /// limit.
  [[nodiscard]] Field field_of(int x, int y, const FieldRule& rule, FieldRule::Sizes sizes) const;

 private:
  const Mosaic& cells_;
  const Mosaic& cones_;
  std::vector<double> scales_;
};

/// A mosaic of cells over `cones`, in which `on_share` of the columns are ON cells.
std::shared_ptr<const Mosaic> place_ganglion_cells(const std::shared_ptr<const Mosaic>& cones,
                                                   const Density& density, double on_share);

}  // namespace retina
