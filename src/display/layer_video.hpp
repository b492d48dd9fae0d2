#pragma once

#include <optional>

#include "display/shown_layers.hpp"
#include "formats/video_writer.hpp"

namespace retina {

/// The shown layers of the first trial, side by side, at the pace of the live windows.
class LayerVideo final : public Spectator {
 public:
  /// Throws InputError if the video cannot be made.
  LayerVideo(Experiment& experiment, const std::filesystem::path& path);

  std::vector<Probe> probes() override { return layers_.probes({.stride = stride_}); }
  void finish(const std::string& stopped_by) override;

 private:
  void add_frame();

  Experiment& experiment_;
  std::filesystem::path path_;
  Step stride_;
  ShownLayers layers_;
  std::optional<VideoWriter> writer_;
};

}  // namespace retina
