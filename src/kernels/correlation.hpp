#pragma once

#include <vector>

#include "kernels/operators.hpp"

namespace retina {

/// Weights along one axis, for the offsets from `first` on.
struct Profile {
  int first = 0;
  std::vector<double> weights;
};

/// Weights over a plane, as a sum of products of a column and a row.
struct Footprint {
  struct Term {
    Profile down;
    Profile across;
  };
  std::vector<Term> terms;

  [[nodiscard]] double sum() const;
};

enum class Beyond {
  continued,  ///< Edge cells go on for ever.
  zero,
  left_out,  ///< The weights of the cells that exist are scaled to sum to 1. With none, the output
             ///< is 0.
};

/// Gives each output cell the weighted sum of the input around it. The centres of the two grids
/// coincide, and the output's spacing is a whole multiple of the input's.
Operator make_correlation(const Layout& input, const Layout& output, const Footprint& footprint,
                          Beyond beyond);

}  // namespace retina
