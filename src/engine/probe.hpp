#pragma once

#include <functional>
#include <span>

#include "kernels/operators.hpp"
#include "model/model.hpp"

namespace retina {

/// The steps first, first + stride, ..., before `end`.
struct Schedule {
  Step first = 0;
  Step end = never;
  Step stride = 1;

  /// How many of them come before `step`.
  [[nodiscard]] Step count_before(Step step) const {
    const Step span = std::min(step, end) - first;
    return span <= 0 ? 0 : (span - 1) / stride + 1;
  }
  [[nodiscard]] Step step_of(Step sample) const { return first + sample * stride; }

  /// From the first to just after the last of those that lie from `from` up to `to`.
  [[nodiscard]] Schedule within(Step from, Step to) const {
    return {step_of(count_before(from)), step_of(count_before(to) - 1) + 1, stride};
  }
};

/// A standing request for some cells of a layer at some steps.
struct Probe {
  Connection reading;
  Region region;
  Schedule schedule;

  /// Takes one or more samples, each the region's cells with x fastest; `step` is the first one's.
  /// Called in the order of time, on the thread that runs the simulation.
  std::function<void(Step step, std::span<const double> values)> receive;

  /// In the place of `receive`, for a module that fires: takes all its spikes since the last call,
  /// in no order. All probes are called in turn, with the same `end` of the steps so far, on any
  /// thread, and perhaps while later steps run.
  std::function<void(Step end, std::span<const Spike> spikes)> receive_spikes;

  /// Leaves out all but the last step of each call to Simulation::run().
  bool latest_only = false;
};

}  // namespace retina
