#pragma once

#include <filesystem>
#include <map>
#include <span>

#include "batch/points.hpp"
#include "figures/image.hpp"

namespace retina {

/// A tuning curve of each measure if one parameter varies, or a heat map if two do. Seeds are
/// averaged.
class SweepFigures {
 public:
  SweepFigures(const Points& points, std::vector<std::string> measures, bool draws);

  /// `values` goes by measure; NaN for none.
  void add(std::int64_t point, std::span<const double> values);
  /// A measure that is not drawn loses the figure of an earlier summary.
  void write(const std::filesystem::path& folder) const;
  /// Why figures that were asked for are missing; empty if none is.
  [[nodiscard]] const std::string& omission() const { return omission_; }

 private:
  struct Dimension {
    std::size_t name;
    std::vector<std::string> labels;
    std::vector<double> numbers;  ///< Rising; empty unless every value is a number.
    std::map<std::string, std::size_t> place_of;
  };

  [[nodiscard]] Dimension dimension_of(const SweepAxis& axis, std::size_t column,
                                       std::size_t name) const;
  [[nodiscard]] Image draw(std::size_t measure) const;

  const Points& points_;
  std::vector<std::string> measures_;
  std::string omission_;
  std::vector<Dimension> dimensions_;
  std::vector<std::vector<double>> sums_;  ///< By measure and place.
  std::vector<std::vector<float>> counts_;
};

}  // namespace retina
