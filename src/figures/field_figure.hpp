#pragma once

#include <span>
#include <string>

#include "figures/plot.hpp"

namespace retina {

struct FieldFigure {
  std::string title;
  int width = 1;
  int height = 1;
  double tap_ms = 1;
  std::span<const double> field;  ///< Shaped (tap, y, x).
  std::span<const double> course;
  std::string value_label;
  std::string caption;  ///< Above the time course.
  std::string note;     ///< Inside it.
};

/// Up to 32 evenly spaced frames on one diverging scale, above the time course.
Image draw_field(const FieldFigure& figure, int width);

}  // namespace retina
