#include "display/live_windows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>
#include <utility>

#include "display/desk.hpp"

namespace retina {
namespace {

using namespace std::chrono_literals;
using std::chrono::steady_clock;
using Milliseconds = std::chrono::duration<double, std::milli>;

constexpr auto nap = 4ms;

std::vector<const Recorder*> shown_recorders(const Experiment& experiment) {
  std::vector<const Recorder*> shown;
  for (const auto& recorder : experiment.recorders()) {
    if (recorder->is_shown()) shown.push_back(recorder.get());
  }
  return shown;
}

}  // namespace

bool LiveWindows::has_anything_to_show(const Experiment& experiment) {
  return !experiment.model().shown.empty() || !shown_recorders(experiment).empty();
}

LiveWindows::LiveWindows(const Experiment& experiment, const std::atomic<bool>& stop_requested,
                         Diagnostics& diagnostics)
    : experiment_(experiment),
      stop_requested_(stop_requested),
      screen_(Window::screen_size()),
      layers_(experiment, display_zoom(experiment.model()), std::min(screen_.width, screen_.height),
              [this] { mark_stale(false); }) {
  open_windows(diagnostics);
}

void LiveWindows::open_windows(Diagnostics& diagnostics) {
  constexpr std::size_t most_plots = 16;
  constexpr Size plot_size{620, 340};
  const std::size_t per_row = experiment_.model().settings.integer("DisplayWindows");
  Desk desk(screen_);
  for (std::size_t i = 0; i < layers_.size(); ++i) {
    const Size size = layers_.panel(i).size();
    views_.push_back({Window(layers_.name(i), size, desk.place_in_row(size, i % per_row == 0))});
  }
  const std::vector<const Recorder*> recorders = shown_recorders(experiment_);
  if (recorders.size() > most_plots)
    diagnostics.note({}, fmt::format("only the first {} of {} plots get a window", most_plots,
                                     recorders.size()));
  for (std::size_t i = 0; i < std::min(recorders.size(), most_plots); ++i) {
    const Image figure = recorders[i]->draw(plot_size);  // Some need more room than that.
    const Size size{figure.width, figure.height};
    views_.push_back(
        {Window(recorders[i]->observer().id, size, desk.place_anywhere(size)), recorders[i]});
  }
}

std::vector<Probe> LiveWindows::probes() { return layers_.probes({}); }

Step LiveWindows::allow(const Progress& progress) {
  progress_ = progress;
  mark_stale(true);
  while (true) {
    serve();
    if (quit_ || stop_requested_) return 0;
    if (paused_ && (any_open(false) || any_open(true))) {
      paid_until_ = steady_clock::now();
      if (single_steps_ > 0) return std::exchange(single_steps_, 0);
    } else if (!any_open(false)) {
      return never;
    } else if (const Step steps = steps_due(); steps > 0) {
      return steps;
    }
    std::this_thread::sleep_for(nap);
  }
}

/// The steps whose time has passed. The first comes at once, so that there is something to see.
Step LiveWindows::steps_due() {
  const Time now = steady_clock::now();
  if (!layers_.has_step()) {
    paid_until_ = now;
    return 1;
  }
  const Milliseconds step(shown_step_ms(experiment_.model()));
  // A run that has fallen behind does not race to catch up.
  const Milliseconds owed = std::min<Milliseconds>(now - paid_until_, step + 50ms);
  const auto steps = static_cast<Step>(owed / step);
  paid_until_ =
      now - std::chrono::duration_cast<Time::duration>(owed - static_cast<double>(steps) * step);
  return steps;
}

void LiveWindows::linger() {
  mark_stale(true);
  while (!quit_ && !stop_requested_ && (any_open(false) || any_open(true))) {
    serve();
    std::this_thread::sleep_for(4 * nap);
  }
}

void LiveWindows::serve() {
  for (View& view : views_) {
    for (const Key key : view.window.take_keys()) take(key);
    const std::optional<Pixel> pointer = view.recorder ? std::nullopt : view.window.pointer();
    view.stale |= view.window.adopt_new_size() || pointer != view.pointer;
    view.pointer = pointer;
  }
  if (layers_.has_step()) redraw(false, layers_due_, 16ms);
  redraw(true, plots_due_, 100ms);
}

void LiveWindows::take(Key key) {
  quit_ |= key == Key::quit;
  paused_ = key == Key::step || (key == Key::pause && !paused_);
  single_steps_ = key == Key::step ? single_steps_ + 1 : 0;
  mark_stale(false);
}

void LiveWindows::redraw(bool plots, Time& due, std::chrono::milliseconds interval) {
  const Time start = steady_clock::now();
  if (start < due) return;
  const int trials = experiment_.model().trials();
  const std::string remark = (trials > 1 ? fmt::format(", trial {}", progress_.trial + 1) : "") +
                             (paused_ ? ", paused" : "");
  for (std::size_t i = 0; i < views_.size(); ++i) {
    View& view = views_[i];
    if ((view.recorder != nullptr) != plots || !std::exchange(view.stale, false) ||
        !view.window.is_open())
      continue;
    const std::optional<Cell> cell =
        view.pointer ? layers_.panel(i).cell_at(view.pointer->x, view.pointer->y) : std::nullopt;
    view.window.show(plots ? view.recorder->draw(view.window.size())
                           : layers_.draw(i, remark, cell));
  }
  // Slow drawing must leave time for the simulation.
  due = start + std::max<Time::duration>(interval, (plots ? 5 : 2) * (steady_clock::now() - start));
}

void LiveWindows::mark_stale(bool plots) {
  for (View& view : views_) view.stale |= (view.recorder != nullptr) == plots;
}

bool LiveWindows::any_open(bool plots) const {
  return std::ranges::any_of(views_, [&](const View& view) {
    return (view.recorder != nullptr) == plots && view.window.is_open();
  });
}

}  // namespace retina
