#include "run/live_run.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "modules/module.hpp"
#include "recording/requests.hpp"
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

auto appending_to(LiveRun::Trace& trace) {
  return [&trace](Step /*step*/, std::span<const double> values) {
    trace.values.insert(trace.values.end(), values.begin(), values.end());
  };
}

}  // namespace

LiveRun::LiveRun(Model model, const LiveOptions& options, Diagnostics& diagnostics)
    : experiment_(std::move(model), run_options(options), diagnostics) {
  std::vector<Probe> probes;
  for (const auto& recorder : experiment_.recorders()) divert(*recorder, probes);
  for (const std::string& id : options.readable_layers) {
    if (!layers_.contains(id)) read_layer(id, probes);
  }
  for (const Connection& connection :
       options.reads_coupled ? experiment_.model().coupled : std::vector<Connection>()) {
    const Grid& grid = experiment_.grids().of(connection);
    Trace& trace = coupled_.emplace_back(Trace{
        connection.operands[0].source,
        {.axis = time_axis({}, experiment_.model().clock()), .shape = {grid.height, grid.width}}});
    Connection after_the_step = connection;
    after_the_step.delay = connection.delay.value_or(0);
    probes.push_back({after_the_step, grid.whole(), {}, appending_to(trace)});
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
    probes.push_back(recorder.probes().front());
    probes.back().receive =
        appending_to(traces_.emplace_back(Trace{free_name(recorder.observer().id), *series}));
  } else if (auto* file = dynamic_cast<SpikeFile*>(&recorder)) {
    SpikeList& list = spikes_.emplace_back(SpikeList{recorder.observer().id});
    file->divert([&list](std::size_t cell, double ms) { list.spikes.emplace_back(ms, cell); });
    file->begin_trial(0);
    list.cell_count = file->cells();
    spike_recorders_.push_back(file);
    std::ranges::move(file->probes(), std::back_inserter(probes));
  } else {
    left_out_.push_back(recorder.observer().id);
  }
}

void LiveRun::read_layer(const std::string& id, std::vector<Probe>& probes) {
  check_layer_exists(experiment_.model(), id);
  const Grid& grid = experiment_.grids().of(id);
  probes.push_back({.reading = direct_reading(id),
                    .region = grid.whole(),
                    .receive =
                        [&layer = layers_[id], cells = grid.cells()](
                            Step /*step*/, std::span<const double> values) {
                          layer.assign(values.last(cells).begin(), values.end());
                        },
                    .latest_only = true});
  if (!fires(experiment_.model(), id)) return;
  probes.push_back(
      {.reading = direct_reading(id),
       .receive_spikes = [&list = spikes_.emplace_back(SpikeList{id, grid.cells()}).spikes](
                             Step /*end*/, std::span<const Spike> spikes) {
         for (const Spike& spike : spikes) list.emplace_back(spike.time_ms, spike.cell);
         std::sort(list.end() - std::ssize(spikes), list.end());
       }});
}

void LiveRun::reset(int trial) {
  clear_recordings();
  for (auto* traces : {&traces_, &coupled_}) {
    for (Trace& trace : *traces) trace.first_row = 0;
  }
  for (auto& [id, layer] : layers_) layer.clear();
  simulation_->reset(trial);
  for (Recorder* recorder : spike_recorders_) recorder->begin_trial(trial);
}

void LiveRun::run(Step end, const std::function<Step()>& allowance) {
  simulation_->run(end, allowance);
}

void LiveRun::clear_recordings() {
  for (auto* traces : {&traces_, &coupled_}) {
    for (Trace& trace : *traces) {
      trace.first_row += static_cast<Step>(trace.values.size() / trace.series.row_size());
      trace.values.clear();
    }
  }
  for (SpikeList& list : spikes_) list.spikes.clear();
}

}  // namespace retina
