#pragma once

#include <span>
#include <vector>

#include "core/clock.hpp"
#include "figures/plot.hpp"

namespace retina {

/// Summarises an evenly sampled trace of any length in at most 64 KiB, by the lowest and highest
/// sample of each stretch. Keeps every sample of the first 4,096.
class Envelope {
 public:
  void add(std::span<const double> values);
  void add(double value) { add({&value, 1}); }

  /// Sample n lies at first_x + n x_step. Extremes keep their height and order, and move by less
  /// than 1/2000 of the trace's length.
  [[nodiscard]] Curve curve(double first_x, double x_step) const;

 private:
  /// A stretch's two extremes, in the order they came. NaN where no sample was finite.
  struct Bucket {
    double earlier;
    double later;

    void add(double value);
  };

  void halve();

  std::vector<Bucket> buckets_;
  Step bucket_length_ = 1;
  Step samples_ = 0;
};

}  // namespace retina
