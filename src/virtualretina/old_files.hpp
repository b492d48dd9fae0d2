#pragma once

#include <deque>

#include "run/experiment.hpp"
#include "virtualretina/configuration.hpp"

namespace retina::virtualretina {

struct OldFileOptions {
  bool saves_maps = false;
  bool saves_centre = false;
  Step stride = 1;
  int steps_per_frame = 1;
  int first_frame = 0;
};

/// The files of VirtualRetina's program, other than spikes and retina.xml: simulation.txt, a map
/// for each step, and the time courses of the central pixel.
class OldFiles final : public Spectator {
 public:
  OldFiles(Experiment& experiment, const Element& root, const OldFileOptions& options,
           std::filesystem::path saved_configuration);

  std::vector<Probe> probes() override;
  [[nodiscard]] bool follows_every_step() const override { return options_.saves_maps; }
  void finish(const std::string& stopped_by) override;

 private:
  /// A module, and what VirtualRetina calls it.
  struct Signal {
    std::string id;  ///< Empty if the model lacks it.
    std::string name;
  };

  [[nodiscard]] std::vector<Signal> signals() const;
  Probe maps(const Connection& reading, const std::string& stem,
             const std::function<double(double)>& convert = {});
  Probe time_course(const Signal& signal);
  void write_summary();

  Experiment& experiment_;
  const Element& root_;
  OldFileOptions options_;
  std::filesystem::path saved_configuration_;
  std::deque<StagedFile> time_courses_;
};

}  // namespace retina::virtualretina
