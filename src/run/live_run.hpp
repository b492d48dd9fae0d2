#pragma once

#include <deque>
#include <map>

#include "run/experiment.hpp"

namespace retina {

struct LiveOptions {
  EngineOptions engine;
  std::vector<std::string> recorded_layers;
  std::vector<std::string> readable_layers;  ///< Their latest step is kept, and their spikes.
  bool reads_coupled = false;                ///< Likewise for the connections to 'Output'.
  bool outlasts_sim_time = false;
};

/// A model that its caller steps. It writes nothing: series and spikes stay in memory, and analyses
/// are left out.
class LiveRun {
 public:
  /// The rows of a series that have come since they were last cleared.
  struct Trace {
    std::string name;
    Series series;
    std::string unit;
    Schedule schedule;
    std::size_t values_per_step = 1;
    Step first_row = 0;
    std::vector<double> values;
  };

  /// A layer as the last step of a call to run() left it.
  struct Snapshot {
    const Grid* grid = nullptr;
    Step step = -1;  ///< An earlier call's, if this one ended early.
    std::vector<double> values;
  };

  struct SpikeList {
    std::string name;
    std::size_t cell_count = 0;
    std::vector<std::pair<double, std::int64_t>> spikes;  ///< In ms, and the cell; in that order.
    std::vector<std::string> modules;                     ///< Whose spikes it repeats.
  };

  /// Throws every error in `diagnostics`, its own and earlier ones, as one InputError.
  LiveRun(Model model, const LiveOptions& options, Diagnostics& diagnostics);

  /// Call this before the first run(). See Simulation::reset().
  void reset(int trial, const std::function<Step()>& allowance = {});
  /// Steps until step() is `end`, or the input has ended. Throws InputError.
  void run(Step end, const std::function<Step()>& allowance = {});
  [[nodiscard]] Step step() const { return simulation_->step(); }
  /// Takes the memory that the traces need up to `end`. Throws InputError if there is too little.
  void make_room(Step end);
  std::vector<Trace> take_traces();
  std::vector<SpikeList> take_spikes();

  [[nodiscard]] const std::deque<Trace>& traces() const { return traces_; }
  [[nodiscard]] const std::deque<Snapshot>& coupled() const { return coupled_; }
  [[nodiscard]] const std::map<std::string, Snapshot>& layers() const { return layers_; }
  [[nodiscard]] const std::vector<std::string>& left_out() const { return left_out_; }
  Experiment& experiment() { return experiment_; }
  [[nodiscard]] const Experiment& experiment() const { return experiment_; }

 private:
  void divert(Recorder& recorder, std::vector<Probe>& probes);
  void read_layer(const std::string& id, std::vector<Probe>& probes);
  [[nodiscard]] std::string free_name(const std::string& title);

  Experiment experiment_;
  std::deque<Trace> traces_;
  std::deque<Snapshot> coupled_;
  std::deque<SpikeList> spikes_;
  std::map<std::string, Snapshot> layers_;
  std::vector<Recorder*> spike_recorders_;
  std::vector<std::string> left_out_;
  std::set<std::string> names_;
  std::optional<Simulation> simulation_;
};

}  // namespace retina
