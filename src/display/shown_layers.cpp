#include "display/shown_layers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "eye/mosaic.hpp"

namespace retina {

namespace {

/// The zoom at which the longer side comes to `pixels` at most: whole, unless it shrinks.
double zoom_to_fit(const Region& map, int pixels) {
  const double zoom = static_cast<double>(pixels) / std::max(map.width, map.height);
  return zoom < 1 ? zoom : std::floor(zoom);
}

}  // namespace

std::optional<double> display_zoom(const Model& model) {
  const Parameters& settings = model.settings;
  return settings.given("DisplayZoom") ? std::optional(settings.number("DisplayZoom"))
                                       : std::nullopt;
}

double shown_step_ms(const Model& model) {
  return model.clock().dt + model.settings.number("DisplayDelay");
}

ShownLayers::ShownLayers(const Experiment& experiment, std::optional<double> zoom, int most_pixels,
                         std::function<void()> on_step)
    : experiment_(experiment), on_step_(std::move(on_step)) {
  constexpr int usual_pixels = 320;
  for (const Observer& observer : experiment.model().shown) {
    const Grid& grid = experiment.grids().of(observer.input);
    CellMap map(grid);
    const Region area = map.area();
    const double fitted =
        std::min(zoom.value_or(zoom_to_fit(area, usual_pixels)), zoom_to_fit(area, most_pixels));
    // In a shrunken map, ON and OFF columns would cancel.
    const auto mosaic = Mosaic::of(grid);
    const bool shows_on_cells = fitted < 1 && mosaic && mosaic->cones() != nullptr &&
                                std::ranges::count(mosaic->types, off_cell) > 0;
    if (shows_on_cells) map.keep_to_type(grid, on_cell);
    layers_.push_back(
        {observer, observer.id + (shows_on_cells ? ", ON cells" : ""), grid, std::move(map),
         MapPanel(area.width, area.height, fitted, observer.parameters.integer("margin")),
         std::vector<Plane>(observer.id == input_id && !experiment.stimulus().is_contrast()
                                ? input_colour_ids.size()
                                : 1)});
  }
}

std::vector<Probe> ShownLayers::probes(const Schedule& schedule) {
  std::vector<Probe> probes;
  for (Layer& layer : layers_) {
    const std::size_t cells = layer.grid.cells();
    for (std::size_t i = 0; i < layer.planes.size(); ++i) {
      const Connection reading = layer.planes.size() == 1
                                     ? layer.observer.input
                                     : direct_reading(std::string(input_colour_ids.at(i)));
      probes.push_back(
          {reading, layer.grid.whole(), schedule,
           [=, this, &plane = layer.planes[i]](Step step, std::span<const double> values) {
             for (; !values.empty(); values = values.subspan(cells), step += schedule.stride) {
               plane.coming.emplace_back(values.begin(),
                                         values.begin() + static_cast<std::ptrdiff_t>(cells));
               advance(step);
             }
           }});
    }
  }
  return probes;
}

/// Each probe delivers several steps at a time, so a step is complete only when the last one has
/// it.
void ShownLayers::advance(Step step) {
  for (const Layer& layer : layers_) {
    if (std::ranges::any_of(layer.planes, [](const Plane& plane) { return plane.coming.empty(); }))
      return;
  }
  for (Layer& layer : layers_) {
    for (Plane& plane : layer.planes) {
      plane.values = std::move(plane.coming.front());
      plane.coming.pop_front();
    }
  }
  step_ = step;
  on_step_();
}

Image ShownLayers::draw(std::size_t index, const std::string& remark, std::optional<Cell> pointer) {
  Layer& layer = layers_[index];
  if (pointer) pointer->x = layer.map.column_at(pointer->x, pointer->y);
  const PanelText text{
      layer.label, fmt::format("t = {:.10g} ms{}", experiment_.model().clock().time(step_), remark),
      pointer};
  if (layer.planes.size() == 1) {
    const std::span<const double> values = layer.map.pixels_of(layer.planes[0].values);
    layer.scale.update(values);
    return layer.panel.draw(values, layer.scale.map(), text);
  }
  const bool grey = layer.planes[0].values == layer.planes[1].values &&
                    layer.planes[0].values == layer.planes[2].values;
  Picture picture(experiment_.grid().width, experiment_.grid().height, grey ? 1 : 3);
  picture.white = experiment_.stimulus().white();
  for (int colour = 0; colour < picture.colours; ++colour)
    std::ranges::copy(layer.planes[colour].values, &picture.at(0, 0, colour));
  return layer.panel.draw(picture, text);
}

std::vector<Image> ShownLayers::draw_all() {
  std::vector<Image> images(size());
  for (std::size_t i = 0; i < size(); ++i) images[i] = draw(i);
  return images;
}

void ShownLayers::save_step(ScratchFile& file) {
  file.append(std::array{static_cast<double>(step_)});
  for (Layer& layer : layers_) {
    layer.scale.update(layer.map.pixels_of(layer.planes[0].values));
    for (const Plane& plane : layer.planes) file.append(plane.values);
  }
}

void ShownLayers::load_step(const ScratchFile& file, std::int64_t index) {
  std::int64_t size = 1;
  for (const Layer& layer : layers_)
    size += std::ssize(layer.planes) * std::ssize(layer.planes[0].values);
  std::array<double, 1> step{};
  file.read(index * size, step);
  step_ = static_cast<Step>(step[0]);
  std::int64_t at = index * size + 1;
  for (Layer& layer : layers_) {
    for (Plane& plane : layer.planes)
      file.read(std::exchange(at, at + std::ssize(plane.values)), plane.values);
  }
}

}  // namespace retina
