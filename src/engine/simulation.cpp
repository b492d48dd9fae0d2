#include "engine/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/executor.hpp"
#include "engine/lowering.hpp"

namespace retina {
namespace {

std::vector<Connection> readings_of(const std::vector<Probe>& probes) {
  std::vector<Connection> readings(probes.size());
  std::ranges::transform(probes, readings.begin(), &Probe::reading);
  return readings;
}

int most_threads(const EngineOptions& options) {
  return options.threads > 0 ? options.threads : default_thread_count();
}

/// Each thread needs enough cells to be worth waking.
int threads_for_rows(const Graph& graph, const EngineOptions& options) {
  constexpr std::size_t bytes_per_thread = std::size_t{16} << 10;
  return static_cast<int>(std::clamp<std::size_t>(largest_layer_bytes(graph) / bytes_per_thread, 1,
                                                  most_threads(options)));
}

double probed_bytes_per_step(const std::vector<Probe>& probes) {
  double bytes = 0;
  for (const Probe& probe : probes)
    bytes += static_cast<double>(probe.region.cells() * sizeof(double)) /
             static_cast<double>(probe.schedule.stride);
  return bytes;
}

/// Stages need long batches, in which whole layers for the probes would fall out of the cache.
bool suits_stages(const Graph& graph, const std::vector<Probe>& probes,
                  const EngineOptions& options) {
  constexpr std::size_t most_bytes = std::size_t{192} << 10;
  const std::size_t layer_bytes = largest_layer_bytes(graph);
  return most_threads(options) > 1 && threads_for_rows(graph, options) <= 2 &&
         layer_bytes <= most_bytes &&
         probed_bytes_per_step(probes) <=
             static_cast<double>(std::max(layer_bytes / 4, vector_bytes));
}

/// A batch is the steps between two visits to the probes. One stage idles at each end of it.
Step batch_steps(const Plan& plan) {
  constexpr Step slices_in_stages = 24;
  return plan.slice_steps * (plan.stages > 1 ? slices_in_stages : 1);
}

}  // namespace

class Simulation::Parts {
 public:
  Parts(const Model& model, Stimulus& stimulus, const LayerGrids& grids, std::vector<Probe> probes,
        Step steps, const EngineOptions& options)
      : model_(model),
        steps_(std::min(steps, stimulus.steps())),
        feed_(stimulus, options.precision, model.colour_model()),
        setup_{model, grids, feed_, options.seed, readings_of(probes)},
        lowered_(lower(setup_, false)),
        plan_(make_plan(lowered_.graph, options.run_ahead,
                        suits_stages(lowered_.graph, probes, options))),
        threads_(plan_.stages > 1 ? plan_.stages : threads_for_rows(lowered_.graph, options)),
        batch_(batch_steps(plan_)),
        storage_(lowered_.graph, plan_, threads_) {
    bytes_ = stimulus.bytes() + storage_.bytes() +
             static_cast<double>(feed_.sources() * feed_.layout().bytes());
    for (std::size_t i = 0; i < probes.size(); ++i) {
      const int node = lowered_.observed[i];
      if (probes[i].receive_spikes) {
        listeners_.emplace_back(&spike_taps_.try_emplace(node, threads_).first->second,
                                std::move(probes[i]));
        continue;
      }
      tapped_nodes_.push_back(node);
      probes[i].schedule.end = std::min(probes[i].schedule.end, steps_);
      taps_.emplace_back(std::move(probes[i]), lowered_.graph[node].layout,
                         batch_ + plan_.retiming.lead[node]);
      bytes_ += static_cast<double>(taps_.back().queue_bytes());
    }
    if (starts_steady(lowered_.graph)) bytes_ += steady_state_bytes(lowered_.graph);
    check_memory_need(bytes_);
  }

  void reset(int trial, const std::function<Step()>& allowance) {
    if (!executor_) {
      storage_.allocate();
      executor_.emplace(lowered_.graph, plan_, storage_);
      for (std::size_t i = 0; i < taps_.size(); ++i) executor_->attach(tapped_nodes_[i], taps_[i]);
      for (auto& [node, tap] : spike_taps_) executor_->attach(node, tap);
    }
    trial_ = trial;
    step_ = 0;
    tick_ = plan_.retiming.lead.empty() ? 0 : -std::ranges::max(plan_.retiming.lead);
    for (Tap& tap : taps_) tap.reset();
    for (auto& [node, tap] : spike_taps_) tap.collect(never);
    Team::run(threads_,
              [&](Team& team) { executor_->reset(team, trial, steady_state(allowance)); });
  }

  void run(Step end, const std::function<Step()>& allowance) {
    for (Tap& tap : taps_) tap.announce_end(std::min({end, steps_, feed_.steps()}));
    Team::run(threads_, [&](Team& team) {
      while (step_ < (end = std::min({end, steps_, feed_.steps()}))) {
        const Step allowed = allowance ? allowance() : never;
        if (allowed == 0) break;
        run_batch(team, std::min({tick_ + batch_, step_ + allowed, end}));
      }
    });
  }

  [[nodiscard]] Step step() const { return step_; }

  [[nodiscard]] EngineSummary summary() const {
    return {static_cast<int>(lowered_.graph.size()), static_cast<int>(plan_.passes.size()),
            plan_.block_steps, threads_, bytes_};
  }

 private:
  std::vector<Snapshot> steady_state(const std::function<Step()>& allowance) {
    if (!starts_steady(lowered_.graph)) return {};
    const Graph settling = lower(setup_, true).graph;
    feed_.prepare(trial_, 0, 1);
    return find_steady_state(settling, plan_.ordering,
                             [&] { return !allowance || allowance() > 0; });
  }

  /// Sorting and writing spikes takes long, so the next steps do not wait for it.
  void deliver_spikes(Team& team) {
    team.finish_errand();
    for (auto& [node, tap] : spike_taps_) tap.collect(step_);
    team.send([this, end = step_] {
      for (const auto& [tap, probe] : listeners_) probe.receive_spikes(end, tap->due());
    });
  }

  /// Takes the first stage through a slice, or as far as the frames can be read. Returns that tick.
  Step begin_slice(Team& team, Step tick, Step end) {
    end = std::min(end, tick + plan_.slice_steps);
    if (end > 0) end = feed_.prepare(trial_, std::max<Step>(tick, 0), end);
    executor_->run(team, 0, tick, end, steps_);
    return end;
  }

  /// Leaves both stages at the same tick. Returns what kept the first from reaching `end`.
  std::exception_ptr run_stages(Team& team, Step end) {
    std::array alone{Team::alone(0), Team::alone(1)};
    std::exception_ptr fault;
    Step ahead = tick_;
    do {
      const Step ready = ahead;
      team.for_each(2, [&](std::size_t stage, int /*thread*/) {
        if (stage == 1) return executor_->run(alone[1], 1, tick_, ready, steps_);
        try {
          if (ready < end && !fault) ahead = begin_slice(alone[0], ready, end);
        } catch (...) {
          fault = std::current_exception();
        }
      });
      tick_ = ready;
    } while (tick_ < ahead);
    return fault;
  }

  void run_batch(Team& team, Step end) {
    std::exception_ptr unreadable;
    if (plan_.stages == 1) {
      tick_ = begin_slice(team, tick_, end);
    } else {
      unreadable = run_stages(team, end);
    }
    // A node that runs ahead may have failed in a step that others have yet to compute.
    const std::optional<Fault>& fault = executor_->fault();
    step_ = std::clamp<Step>(tick_, 0, fault ? fault->step : never);
    for (Tap& tap : taps_) tap.deliver(step_);
    if (!listeners_.empty()) deliver_spikes(team);
    if (fault && fault->step < tick_) {
      const Node& node = lowered_.graph[fault->node];
      throw InputError(
          fmt::format("{} became {} in step {} (t = {:g} ms) at pixel x = {}, y = {}", node.name,
                      std::isnan(fault->value) ? "NaN" : "infinite", fault->step,
                      model_.clock().time(fault->step), fault->x, fault->y),
          node.where);
    }
    if (unreadable) std::rethrow_exception(unreadable);
  }

  const Model& model_;
  Step steps_;
  Feed feed_;

  LoweringSetup setup_;
  LoweredModel lowered_;
  Plan plan_;
  int threads_;
  Step batch_;
  Storage storage_;
  std::vector<Tap> taps_;
  std::vector<int> tapped_nodes_;
  std::map<int, SpikeTap> spike_taps_;
  std::vector<std::pair<const SpikeTap*, Probe>> listeners_;
  std::optional<Executor> executor_;
  double bytes_ = 0;
  int trial_ = 0;
  Step tick_ = 0;
  Step step_ = 0;
};

Simulation::Simulation(const Model& model, Stimulus& stimulus, const LayerGrids& grids,
                       std::vector<Probe> probes, Step steps, const EngineOptions& options)
    : parts_(std::make_unique<Parts>(model, stimulus, grids, std::move(probes), steps, options)) {}

Simulation::~Simulation() = default;

void Simulation::reset(int trial, const std::function<Step()>& allowance) {
  parts_->reset(trial, allowance);
}
void Simulation::run(Step end, const std::function<Step()>& allowance) {
  parts_->run(end, allowance);
}
Step Simulation::step() const { return parts_->step(); }
EngineSummary Simulation::summary() const { return parts_->summary(); }

}  // namespace retina
