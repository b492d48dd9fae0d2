#include "run/live_run.hpp"

#include <fmt/core.h>

#include <utility>

#include "core/memory.hpp"
#include "modules/module.hpp"
#include "recording/spike_file.hpp"

namespace retina {
namespace {

RunOptions run_options(const LiveOptions& options) {
  // File names are still checked, and must not meet any real ones.
  return {.folder = "/dev/shm/retina-in-memory",
          .format = FileFormat::npy,
          .recorded_layers = options.recorded_layers,
          .engine = options.engine,
          .reach = Reach::anywhere,
          .stays_in_memory = true,
          .outlasts_sim_time = options.outlasts_sim_time};
}

Probe latest_of(Connection reading, const Grid& grid, LiveRun::Snapshot& snapshot) {
  snapshot.grid = &grid;
  return {.reading = std::move(reading),
          .region = grid.whole(),
          .receive =
              [&snapshot, cells = grid.cells()](Step step, std::span<const double> values) {
                snapshot.step = step + static_cast<Step>(values.size() / cells) - 1;
                snapshot.values.assign(values.last(cells).begin(), values.end());
              },
          .latest_only = true};
}

}  // namespace

LiveRun::LiveRun(Model model, const LiveOptions& options, Diagnostics& diagnostics)
    : experiment_(std::move(model), run_options(options), diagnostics) {
  std::vector<Probe> probes;
  for (const auto& recorder : experiment_.recorders()) divert(*recorder, probes);
  for (const std::string& id : options.readable_layers) {
    if (!layers_.contains(id)) read_layer(id, probes);
  }
  for (Connection connection :
       options.reads_coupled ? experiment_.model().coupled : std::vector<Connection>()) {
    connection.delay = connection.delay.value_or(0);  // As a multimeter reads: after the step.
    probes.push_back(
        latest_of(connection, experiment_.grids().of(connection), coupled_.emplace_back()));
  }
  simulation_.emplace(experiment_.model(), experiment_.stimulus(), experiment_.grids(),
                      std::move(probes), experiment_.steps(), options.engine);
}

std::string LiveRun::free_name(const std::string& title) {
  std::string name = title;
  for (int number = 2; !names_.insert(name).second; ++number)
    name = fmt::format("{}_{}", title, number);
  return name;
}

void LiveRun::divert(Recorder& recorder, std::vector<Probe>& probes) {
  if (const Series* series = recorder.series()) {
    Probe& probe = probes.emplace_back(recorder.probes().front());
    const Setting* unit = recorder.observer().parameters.find("unit");
    Trace& trace = traces_.emplace_back(Trace{free_name(recorder.observer().id), *series,
                                              unit != nullptr ? unit->text : "a.u.", probe.schedule,
                                              probe.region.cells()});
    probe.receive = [&trace](Step /*step*/, std::span<const double> values) {
      trace.values.insert(trace.values.end(), values.begin(), values.end());
    };
  } else if (auto* file = dynamic_cast<SpikeFile*>(&recorder)) {
    SpikeList& list = spikes_.emplace_back(SpikeList{recorder.observer().id});
    file->divert([&list](std::size_t cell, double ms) { list.spikes.emplace_back(ms, cell); });
    file->begin_trial(0);
    list.cell_count = file->cells();
    list.modules = file->repeated_modules();
    spike_recorders_.push_back(file);
    std::ranges::move(file->probes(), std::back_inserter(probes));
  } else {
    left_out_.push_back(recorder.observer().id);
  }
}

void LiveRun::read_layer(const std::string& id, std::vector<Probe>& probes) {
  check_layer_exists(experiment_.model(), id);
  const Grid& grid = experiment_.grids().of(id);
  probes.push_back(latest_of(direct_reading(id), grid, layers_[id]));
  if (!fires(experiment_.model(), id)) return;
  probes.push_back(
      {.reading = direct_reading(id),
       .receive_spikes = [&list = spikes_.emplace_back(SpikeList{id, grid.cells()}).spikes](
                             Step /*end*/, std::span<const Spike> spikes) {
         for (const Spike& spike : spikes) list.emplace_back(spike.time_ms, spike.cell);
         std::sort(list.end() - std::ssize(spikes), list.end());
       }});
}

void LiveRun::reset(int trial, const std::function<Step()>& allowance) {
  for (Trace& trace : traces_) {
    trace.values.clear();
    trace.first_row = 0;
  }
  for (SpikeList& list : spikes_) list.spikes.clear();
  for (auto& [id, layer] : layers_) layer.step = -1;
  for (Snapshot& layer : coupled_) layer.step = -1;
  simulation_->reset(trial, allowance);
  for (Recorder* recorder : spike_recorders_) recorder->begin_trial(trial);
}

void LiveRun::run(Step end, const std::function<Step()>& allowance) {
  simulation_->run(end, allowance);
}

void LiveRun::make_room(Step end) {
  constexpr double unchecked_bytes = 64 << 20;
  const auto size_at_end = [&](const Trace& trace) {
    const Step steps = trace.schedule.count_before(end) - trace.schedule.count_before(step());
    return static_cast<double>(trace.values.size()) +
           static_cast<double>(steps) * static_cast<double>(trace.values_per_step);
  };
  double bytes = 0;
  for (const Trace& trace : traces_) bytes += size_at_end(trace) * sizeof(double);
  if (bytes > unchecked_bytes) check_memory_need(bytes);
  for (Trace& trace : traces_) trace.values.reserve(static_cast<std::size_t>(size_at_end(trace)));
}

std::vector<LiveRun::Trace> LiveRun::take_traces() {
  std::vector<Trace> taken;
  for (Trace& trace : traces_) {
    std::vector<double> values = std::exchange(trace.values, {});
    taken.push_back(trace);
    trace.first_row += static_cast<Step>(values.size() / trace.series.row_size());
    taken.back().values = std::move(values);
  }
  return taken;
}

std::vector<LiveRun::SpikeList> LiveRun::take_spikes() {
  std::vector<SpikeList> taken;
  taken.reserve(spikes_.size());
  for (SpikeList& list : spikes_)
    taken.push_back({list.name, list.cell_count, std::exchange(list.spikes, {}), list.modules});
  return taken;
}

}  // namespace retina
