#pragma once

#include <string>
#include <vector>

#include "engine/probe.hpp"

namespace retina {

class Experiment;

struct Progress {
  int trial = 0;  ///< From 0; after the run, the number of whole trials.
  Step step = 0;  ///< Steps done in it.
};

/// Follows an experiment from outside: windows, a video, a report, a progress bar.
class Spectator {
 public:
  Spectator() = default;
  Spectator(const Spectator&) = delete;
  Spectator& operator=(const Spectator&) = delete;
  virtual ~Spectator() = default;

  virtual std::vector<Probe> probes() { return {}; }

  /// True if it looks at every step of whole layers. Running ahead would then cost much memory.
  [[nodiscard]] virtual bool follows_every_step() const { return false; }

  /// How many steps may run before it is asked again; 0 stops the run. It may take its time.
  virtual Step allow(const Progress& /*progress*/) { return never; }

  /// Called once the recorders have saved their files. `stopped_by` is empty if the run completed.
  virtual void finish(const std::string& /*stopped_by*/) {}
};

}  // namespace retina
