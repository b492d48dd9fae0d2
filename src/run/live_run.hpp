#pragma once

#include <deque>
#include <map>

#include "run/experiment.hpp"

namespace retina {

struct LiveOptions {
  EngineOptions engine;
  std::vector<std::string> recorded_layers;
  std::vector<std::string> readable_layers;  ///< Their latest step is kept, and their spikes.
  bool reads_coupled = false;                ///< Keeps every step of the connections to 'Output'.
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
    Step first_row = 0;
    std::vector<double> values;
  };

  struct SpikeList {
    std::string name;
    std::size_t cell_count = 0;
    std::vector<std::pair<double, std::int64_t>> spikes;  ///< In ms, and the cell; in that order.
  };

  /// Throws every error in `diagnostics`, its own and earlier ones, as one InputError.
  LiveRun(Model model, const LiveOptions& options, Diagnostics& diagnostics);

  /// Call this before the first run().
  void reset(int trial);
  /// Steps until step() is `end`, or the input has ended. Throws InputError.
  void run(Step end, const std::function<Step()>& allowance = {});
  [[nodiscard]] Step step() const { return simulation_->step(); }
  void clear_recordings();

  [[nodiscard]] const std::deque<Trace>& traces() const { return traces_; }
  [[nodiscard]] const std::deque<Trace>& coupled() const { return coupled_; }
  [[nodiscard]] const std::deque<SpikeList>& spikes() const { return spikes_; }
  /// Empty before the first step.
  [[nodiscard]] const std::map<std::string, std::vector<double>>& layers() const { return layers_; }
  [[nodiscard]] const std::vector<std::string>& left_out() const { return left_out_; }
  Experiment& experiment() { return experiment_; }
  [[nodiscard]] const Experiment& experiment() const { return experiment_; }

 private:
  void divert(Recorder& recorder, std::vector<Probe>& probes);
  void read_layer(const std::string& id, std::vector<Probe>& probes);
  [[nodiscard]] std::string free_name(const std::string& title);

  Experiment experiment_;
  std::deque<Trace> traces_;
  std::deque<Trace> coupled_;
  std::deque<SpikeList> spikes_;
  std::map<std::string, std::vector<double>> layers_;
  std::vector<Recorder*> spike_recorders_;
  std::vector<std::string> left_out_;
  std::set<std::string> names_;
  std::optional<Simulation> simulation_;
};

}  // namespace retina
