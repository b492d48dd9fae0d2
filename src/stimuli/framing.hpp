#pragma once

#include "core/grid.hpp"
#include "core/picture.hpp"
#include "model/parameters.hpp"

namespace retina {

/// Crops frames, and then resizes them.
class Framing {
 public:
  static std::vector<Parameter> parameters();

  /// For frames of this size. Throws InputError.
  Framing(const Parameters& parameters, int width, int height);

  [[nodiscard]] int width() const { return static_cast<int>(columns_.size()); }
  [[nodiscard]] int height() const { return static_cast<int>(rows_.size()); }

  [[nodiscard]] Picture apply(Picture frame) const;

 private:
  /// The old pixels that a new one covers, along one axis.
  struct Cover {
    int first;
    std::vector<double> shares;
  };

  static std::vector<Cover> covers(int first, int old_count, int count);

  std::vector<Cover> columns_;
  std::vector<Cover> rows_;
  bool changes_;
};

}  // namespace retina
