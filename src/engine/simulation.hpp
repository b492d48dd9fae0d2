#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "engine/probe.hpp"
#include "kernels/layout.hpp"
#include "modules/layer_grids.hpp"
#include "stimuli/stimulus.hpp"

namespace retina {

struct EngineOptions {
  Precision precision = Precision::float64;
  int threads = 0;  ///< At most; 0 for the default. Small frames use fewer.

  std::uint64_t seed = 0;

  /// Lets later layers compute a few steps ahead of the stimulus. That is faster and changes no
  /// result, but a probe of a whole layer then holds that many frames.
  bool run_ahead = true;
};

struct EngineSummary {
  int nodes;
  int passes;
  int block_steps;
  int threads;
  double bytes;
};

/// A model in motion. The model, the stimulus and the grids must outlive it.
class Simulation {
 public:
  /// Plans a run of `steps` steps; memory is taken by the first reset(). Throws InputError if the
  /// run cannot fit.
  Simulation(const Model& model, Stimulus& stimulus, const LayerGrids& grids,
             std::vector<Probe> probes, Step steps, const EngineOptions& options);
  ~Simulation();

  /// Returns to the initial state, with the noise of `trial`. Call this before the first run().
  /// If `allowance` gives 0 while a steady state is sought, the search ends and no run may follow.
  void reset(int trial = 0, const std::function<Step()>& allowance = {});

  /// Steps until step() is `end` or the run is over. `allowance`, if given, is asked every few
  /// milliseconds how many more steps may run, and stops the run with 0. If a value is not finite,
  /// or a frame cannot be read, the probes get all earlier steps and InputError is thrown.
  void run(Step end, const std::function<Step()>& allowance = {});

  /// The number of steps that the probes have been given.
  [[nodiscard]] Step step() const;

  [[nodiscard]] EngineSummary summary() const;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace retina
