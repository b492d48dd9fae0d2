#include "retina/retina.hpp"

#include <fmt/core.h>

#include <utility>

#include "api/conversions.hpp"
#include "api/loading.hpp"
#include "core/text.hpp"
#include "core/text_file.hpp"
#include "run/examples.hpp"
#include "run/manifest.hpp"
#include "run/white_level.hpp"
#include "stimuli/camera.hpp"

namespace retina {
namespace {

template <class Action>
auto with_public_errors(const Action& action) {
  try {
    return action();
  } catch (const InputError& fault) {
    throw public_error(fault);
  }
}

}  // namespace

class Retina::State {
 public:
  State(const SourceText& source, const Options& options)
      : live(load(source, options, diagnostics_)),
        clock(live->experiment().model().clock()),
        camera(dynamic_cast<HandedFrames*>(&live->experiment().stimulus())) {
    take_warnings();
  }

  [[nodiscard]] Step step() const { return is_started_ ? live->step() : 0; }

  void rewind(int trial) {
    trial_ = trial;
    is_started_ = has_failed_ = false;
    taken_until_ = 0;
    if (camera != nullptr) camera->clear();
  }

  void run_until(Step end, const KeepGoing& keep_going) {
    if (has_failed_) throw InputError("this run has failed; reset it before running it again");
    bool is_stopped = false;
    const auto allowance = [&] {
      is_stopped = is_stopped || (keep_going && !keep_going());
      return is_stopped ? 0 : never;
    };
    // The steady state depends on the first frame, which a camera has only now.
    if (!is_started_) live->reset(trial_, allowance);
    if (is_stopped) return;
    is_started_ = true;
    const Step start = step();
    end = std::min(end, live->experiment().steps());
    if (end < limits::steps) live->make_room(end);
    has_failed_ = true;
    live->run(end, allowance);
    has_failed_ = false;
    if (step() == start && !is_stopped) {
      throw InputError(fmt::format(
          "the input has ended, after {:g} ms; 'RepeatLastFrame' would hold its last frame",
          clock.time(start)));
    }
  }

  Results take_results() {
    Results results{clock.time(std::exchange(taken_until_, step())), clock.time(step())};
    for (LiveRun::Trace& trace : live->take_traces()) {
      if (!is_started_) trace.values.clear();
      Results::Trace& entry = results.traces[trace.name];
      entry = public_trace(std::move(trace));
    }
    for (LiveRun::SpikeList& list : live->take_spikes()) {
      if (!is_started_) list.spikes.clear();
      results.spikes[list.name] = public_spikes(list);
    }
    return results;
  }

  [[nodiscard]] const std::vector<double>& current(const LiveRun::Snapshot& layer) const {
    if (step() == 0) throw ScriptError("layers have values only after the first step");
    if (layer.step != step() - 1)
      throw ScriptError("the latest run ended early, so its last step was not kept");
    return layer.values;
  }

  template <class Sample>
  void set_frame(FrameView<Sample> frame) {
    if (camera == nullptr) {
      throw InputError(
          fmt::format("the input is '{}', which takes no frames; give the option 'camera'",
                      live->experiment().model().input.type));
    }
    camera->hand_in(picture_of(frame));
    if (doubts_white_) return;
    doubts_white_ = doubt_white(live->experiment().model(), *camera, diagnostics_);
    take_warnings();
  }

 private:
  void take_warnings() {
    for (const Diagnostic& each : diagnostics_.take()) warnings.push_back(each.render());
  }

  Diagnostics diagnostics_;
  int trial_ = 0;
  bool is_started_ = false;
  bool has_failed_ = false;
  bool doubts_white_ = false;
  Step taken_until_ = 0;

 public:
  std::unique_ptr<LiveRun> live;
  Clock clock;
  HandedFrames* camera;
  std::vector<std::string> warnings;
};

Retina::Retina(std::unique_ptr<State> state) : state_(std::move(state)) {}
Retina::Retina(Retina&&) noexcept = default;
Retina& Retina::operator=(Retina&&) noexcept = default;
Retina::~Retina() = default;

Retina::Retina(const std::filesystem::path& file, const Options& options)
    : state_(with_public_errors(
          [&] { return std::make_unique<State>(read_source(find_script(file)), options); })) {}

Retina Retina::from_text(const std::string& text, const Options& options, const std::string& name) {
  return Retina(with_public_errors([&] {
    return std::make_unique<State>(SourceText{name, decode_text(text)}, options);
  }));
}

void Retina::run(const KeepGoing& keep_going) {
  with_public_errors([&] {
    Diagnostics unheard;
    const Experiment& experiment = state_->live->experiment();
    if (!experiment.model().settings.given("SimTime") && experiment.stimulus().steps() >= never)
      throw InputError("there is no SimTime, and the input has no end; give a duration");
    const Step end = count_steps(experiment.model(), experiment.stimulus(), unheard);
    if (state_->step() >= end) {
      throw InputError(fmt::format(
          "the run is over, at {:g} ms; reset it, or give a duration to go on", time_ms()));
    }
    state_->run_until(end, keep_going);
  });
}

void Retina::run_for(double duration_ms, const KeepGoing& keep_going) {
  const Clock& clock = state_->clock;
  if (!(duration_ms >= 0 && duration_ms < clock.time(limits::steps)) ||
      clock.step_at(duration_ms) != clock.first_step_from(duration_ms)) {
    throw ScriptError(fmt::format("a duration must be a whole number of steps of {} ms, not {} ms",
                                  clock.dt, duration_ms));
  }
  if (const Step steps = clock.step_at(duration_ms); steps > 0)
    with_public_errors([&] { state_->run_until(state_->step() + steps, keep_going); });
}

Results Retina::take_results() { return state_->take_results(); }

void Retina::set_frame(FrameView<std::uint8_t> frame) {
  with_public_errors([&] { state_->set_frame(frame); });
}

void Retina::set_frame(FrameView<double> frame) {
  with_public_errors([&] { state_->set_frame(frame); });
}

void Retina::reset(int trial) {
  if (trial < 1 || trial > limits::trials)
    throw ScriptError(fmt::format("trials count from 1 to {}, not {}", limits::trials, trial));
  state_->rewind(trial - 1);
}

Array Retina::layer(const std::string& id) const {
  const auto found = state_->live->layers().find(id);
  if (found == state_->live->layers().end()) {
    with_public_errors([&] { check_layer_exists(state_->live->experiment().model(), id); });
    throw ScriptError(fmt::format("'{}' is not kept; name it in the option 'layers'", id));
  }
  const Grid& grid = *found->second.grid;
  return {{static_cast<std::size_t>(grid.height), static_cast<std::size_t>(grid.width)},
          state_->current(found->second)};
}

Array Retina::positions(const std::string& id) const {
  const Experiment& experiment = state_->live->experiment();
  with_public_errors([&] { check_layer_exists(experiment.model(), id); });
  return positions_of(experiment.grids().of(id));
}

Array Retina::cell_types(const std::string& id) const {
  const Experiment& experiment = state_->live->experiment();
  with_public_errors([&] { check_layer_exists(experiment.model(), id); });
  const Grid& grid = experiment.grids().of(id);
  if (!grid.warp)
    throw ScriptError(fmt::format("'{}' is no mosaic, so its cells have no types", id));
  return {{static_cast<std::size_t>(grid.height), static_cast<std::size_t>(grid.width)},
          {grid.warp->types.begin(), grid.warp->types.end()}};
}

std::vector<double> Retina::output() const {
  std::vector<double> cells;
  for (const LiveRun::Snapshot& layer : state_->live->coupled()) {
    const std::vector<double>& values = state_->current(layer);
    cells.insert(cells.end(), values.begin(), values.end());
  }
  return cells;
}

std::size_t Retina::output_size() const {
  std::size_t cells = 0;
  for (const LiveRun::Snapshot& layer : state_->live->coupled()) cells += layer.grid->cells();
  return cells;
}

double Retina::output_at(int row, int column, int layer) const {
  const auto& layers = state_->live->coupled();
  if (layer < 0 || layer >= std::ssize(layers)) {
    throw ScriptError(fmt::format(
        "there is no layer {}: they count from 0, and the connections to 'Output' are {}", layer,
        layers.size()));
  }
  const Grid& grid = *layers[layer].grid;
  if (row < 0 || row >= grid.height || column < 0 || column >= grid.width) {
    throw ScriptError(fmt::format("row {}, column {} is outside a layer of {} rows and {} columns",
                                  row, column, grid.height, grid.width));
  }
  return state_->current(layers[layer])[std::size_t{1} * row * grid.width + column];
}

double Retina::time_ms() const { return state_->clock.time(state_->step()); }
double Retina::step_ms() const { return state_->clock.dt; }

FrameSize Retina::frame_size() const {
  const Grid& grid = state_->live->experiment().grid();
  return {grid.width, grid.height};
}

const std::vector<std::string>& Retina::warnings() const { return state_->warnings; }

std::string version() { return program_version(); }

}  // namespace retina
