#pragma once

#include <atomic>
#include <chrono>
#include <vector>

#include "display/shown_layers.hpp"
#include "display/window.hpp"

namespace retina {

/// A window for each shown layer and multimeter. While a layer's window is open, the run keeps to
/// real time. Space pauses, N or the right arrow steps once, and Q or Escape ends the run.
class LiveWindows final : public Spectator {
 public:
  [[nodiscard]] static bool has_anything_to_show(const Experiment& experiment);

  /// Throws NoDisplay. Waiting ends as soon as `stop_requested` is set.
  LiveWindows(const Experiment& experiment, const std::atomic<bool>& stop_requested,
              Diagnostics& diagnostics);

  std::vector<Probe> probes() override;
  [[nodiscard]] bool follows_every_step() const override { return layers_.size() > 0; }
  Step allow(const Progress& progress) override;

  /// Shows the final state until the user quits, or has closed every window.
  void linger();

  [[nodiscard]] bool user_quit() const { return quit_; }

 private:
  using Time = std::chrono::steady_clock::time_point;

  struct View {
    Window window;
    const Recorder* recorder = nullptr;  ///< Null for a layer: those come first, in their order.
    std::optional<Pixel> pointer;
    bool stale = true;
  };

  void open_windows(Diagnostics& diagnostics);
  void serve();
  void take(Key key);
  void redraw(bool plots, Time& due, std::chrono::milliseconds interval);
  void mark_stale(bool plots);
  [[nodiscard]] bool any_open(bool plots) const;
  Step steps_due();

  const Experiment& experiment_;
  const std::atomic<bool>& stop_requested_;
  Size screen_;
  ShownLayers layers_;
  std::vector<View> views_;
  Progress progress_;
  bool paused_ = false;
  bool quit_ = false;
  Step single_steps_ = 0;
  Time paid_until_;  ///< The moment up to which steps have been allowed.
  Time layers_due_;
  Time plots_due_;
};

}  // namespace retina
