#pragma once

#include <optional>
#include <string>
#include <vector>

#include "figures/image.hpp"
#include "figures/range.hpp"

namespace retina {

enum class CurveStyle {
  line,
  markers,
  line_and_markers,
  faint,  ///< A thin grey line behind the other curves.
};

/// Points in order of x. A y that is not finite leaves a gap.
struct Curve {
  std::vector<double> x;
  std::vector<double> y;
  std::string label;  ///< For the legend, if not empty.
  CurveStyle style = CurveStyle::line;
};

struct Plot {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Curve> curves;
  std::optional<Range> x_range;      ///< By default, that of the curves.
  std::string note;                  ///< Written inside the plot.
  std::vector<std::string> x_names;  ///< If any, they label x = 0, 1, ...
};

/// Sizes below 400 x 300 are raised to that, here and in the other figures with axes.
Image draw_plot(const Plot& plot, Size size = {});

}  // namespace retina
