#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/grid.hpp"
#include "core/picture.hpp"
#include "figures/resample.hpp"

namespace retina {

struct Cell {
  int x = 0;
  int y = 0;

  bool operator==(const Cell&) const = default;
};

struct PanelText {
  std::string name;
  std::string caption;          ///< Such as the simulated time.
  std::optional<Cell> pointer;  ///< The cell whose position and value are read out.
};

/// Shows one layer, with its name above and a colour bar below. The layout is the same for every
/// frame. Enlarged cells are blocks; where a pixel covers several cells it shows their mean.
class MapPanel {
 public:
  /// For a layer of `width` x `height` cells, less `margin` on every side (at least one cell
  /// stays). `zoom` is in pixels per cell, and is lowered to keep the map within 8,192 pixels.
  MapPanel(int width, int height, double zoom, int margin = 0);

  [[nodiscard]] Size size() const;

  /// The cell, counted in the whole layer, at a pixel of the panel.
  [[nodiscard]] std::optional<Cell> cell_at(int x, int y) const;

  /// `values` is the whole layer, x fastest.
  [[nodiscard]] Image draw(std::span<const double> values, const ColourMap& colours,
                           const PanelText& text) const;

  /// A picture of the layer's size, in its own colours or greys.
  [[nodiscard]] Image draw(const Picture& picture, const PanelText& text) const;

 private:
  /// The panel without its map and colour bar.
  [[nodiscard]] Image draw_frame(std::span<const std::span<const double>> planes,
                                 const PanelText& text) const;

  [[nodiscard]] StretchedPlane shown_part(std::span<const double> values) const;

  Region layer_;
  Region shown_;  ///< In cells.
  Region map_;    ///< In pixels.
};

}  // namespace retina
