#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "figures/cell_map.hpp"
#include "figures/colour_scale.hpp"
#include "figures/map_panel.hpp"
#include "formats/scratch_file.hpp"
#include "run/experiment.hpp"

namespace retina {

/// Follows the layers that a script shows, and draws them for windows, videos and contact sheets.
class ShownLayers {
 public:
  /// Each layer is enlarged by `zoom`, but to `most_pixels` at most. `on_step` is called whenever
  /// all layers have come to a new step.
  ShownLayers(const Experiment& experiment, std::optional<double> zoom, int most_pixels,
              std::function<void()> on_step);

  std::vector<Probe> probes(const Schedule& schedule);

  [[nodiscard]] std::size_t size() const { return layers_.size(); }
  [[nodiscard]] const MapPanel& panel(std::size_t index) const { return layers_[index].panel; }
  [[nodiscard]] const std::string& name(std::size_t index) const {
    return layers_[index].observer.id;
  }
  [[nodiscard]] bool has_step() const { return step_ >= 0; }

  /// A layer at the latest step, with its time and then `remark`.
  Image draw(std::size_t index, const std::string& remark = "", std::optional<Cell> pointer = {});
  std::vector<Image> draw_all();

  /// Appends the latest step to `file`, and widens the colour scales to hold it.
  void save_step(ScratchFile& file);

  /// Goes back to the step that was saved as number `index`.
  void load_step(const ScratchFile& file, std::int64_t index);

 private:
  struct Plane {
    std::deque<std::vector<double>> coming;
    std::vector<double> values;
  };

  struct Layer {
    const Observer& observer;
    std::string label;
    const Grid& grid;
    CellMap map;
    MapPanel panel;
    std::vector<Plane> planes;  ///< Red, green and blue for the input; otherwise one.
    ColourScale scale;
  };

  void advance(Step step);

  const Experiment& experiment_;
  std::function<void()> on_step_;
  std::vector<Layer> layers_;
  Step step_ = -1;
};

/// DisplayZoom, if the script gives it.
std::optional<double> display_zoom(const Model& model);

/// How long a step is shown, in ms: its own length, and DisplayDelay.
double shown_step_ms(const Model& model);

}  // namespace retina
