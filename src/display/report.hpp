#pragma once

#include <vector>

#include "display/shown_layers.hpp"

namespace retina {

/// Saves the figures, a contact sheet of the shown layers, and the page that gathers them.
class Report final : public Spectator {
 public:
  explicit Report(Experiment& experiment);

  std::vector<Probe> probes() override;
  void finish(const std::string& stopped_by) override;

 private:
  Image contact_sheet();

  Experiment& experiment_;
  ShownLayers layers_;
  ScratchFile
      moments_;  ///< Of the first trial; drawn at the end, when their common scale is known.
  int moment_count_ = 0;
};

}  // namespace retina
