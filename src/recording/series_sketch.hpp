#pragma once

#include <optional>
#include <string>

#include "figures/envelope.hpp"
#include "figures/heat_map.hpp"
#include "recording/series_writer.hpp"

namespace retina {

/// Keeps what it takes to draw a series of any length, in bounded memory: a curve for single
/// numbers, and a map of cells against time for whole layers.
class SeriesSketch {
 public:
  /// `rows` is how many the series will have, if that is known.
  SeriesSketch(const Series& series, std::optional<Step> rows, std::string title,
               std::string value_label);

  /// Starts a new curve. A name tells trials from their mean, and keeps the last curve behind it.
  void start(const std::string& name);
  void add(std::span<const double> rows);

  [[nodiscard]] Image draw(Size size) const;

 private:
  const Series& series_;
  std::optional<Step> rows_;
  std::string title_;
  std::string value_label_;
  std::string name_;
  Envelope envelope_;
  Curve earlier_;
  std::optional<HeatMap> heat_map_;
};

}  // namespace retina
