#pragma once

#include "engine/probe.hpp"
#include "kernels/operators.hpp"

namespace retina {

/// Copies what a probe asks for while it is in the cache, and holds it until it is due.
class Tap {
 public:
  /// Samples are taken at most `window` steps before they are delivered.
  Tap(Probe probe, const Layout& layout, Step window);

  [[nodiscard]] const Region& region() const { return probe_.region; }
  [[nodiscard]] const Schedule& schedule() const { return probe_.schedule; }
  [[nodiscard]] std::size_t queue_bytes() const {
    return capacity_ * region().cells() * sizeof(double);
  }

  void reset();

  /// Tells where the coming call to Simulation::run() ends.
  void announce_end(Step end) {
    first_wanted_ = probe_.latest_only ? probe_.schedule.count_before(end - 1) : 0;
  }

  /// Threads may do this at once, for different cells.
  void take(const Block& block) const;

  /// Hands the probe the samples of steps before `end`.
  void deliver(Step end);

 private:
  template <class T>
  void copy(const T* cells, std::size_t first, std::size_t end, double* sample) const;

  Probe probe_;
  Layout layout_;
  Step capacity_;
  AlignedBytes queue_;
  Step delivered_ = 0;
  Step first_wanted_ = 0;
};

}  // namespace retina
