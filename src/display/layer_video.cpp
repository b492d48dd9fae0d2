#include "display/layer_video.hpp"

#include <algorithm>

namespace retina {
namespace {

constexpr double frame_ms = 20;  // The shortest that GIF players honour.
constexpr int most_pixels = 960;

}  // namespace

LayerVideo::LayerVideo(Experiment& experiment, const std::filesystem::path& path)
    : experiment_(experiment),
      stride_(
          std::max<Step>(Clock{shown_step_ms(experiment.model())}.first_step_from(frame_ms), 1)),
      layers_(experiment, display_zoom(experiment.model()), most_pixels, [this] { add_frame(); }) {
  if (layers_.size() == 0)
    throw InputError("--video films the shown layers, and the script has no retina.Show(...)");
  VideoWriter::check(path);
  path_ = experiment.folder().claim_named_by_user(path);
}

void LayerVideo::add_frame() {
  if (experiment_.progress().trial > 0) return;
  const Model& model = experiment_.model();
  const Image frame = tile(layers_.draw_all(), model.settings.integer("DisplayWindows"));
  if (!writer_)
    writer_.emplace(path_, frame.width, frame.height,
                    1000 / (static_cast<double>(stride_) * shown_step_ms(model)));
  writer_->write(frame.rgb);
}

void LayerVideo::finish(const std::string& /*stopped_by*/) {
  if (!writer_) return;
  writer_->commit();
  experiment_.folder().add_written(path_);
}

}  // namespace retina
