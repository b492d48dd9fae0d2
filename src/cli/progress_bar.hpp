#pragma once

#include <chrono>

#include "run/experiment.hpp"

namespace retina {

/// On standard error: a bar that redraws itself on a terminal, else a line for every tenth.
class ProgressBar final : public Spectator {
 public:
  explicit ProgressBar(const Experiment& experiment);

  Step allow(const Progress& progress) override;
  void finish(const std::string& stopped_by) override;

 private:
  void update(double share);

  using Time = std::chrono::steady_clock::time_point;

  const Experiment& experiment_;
  bool on_terminal_;
  bool drawn_ = false;
  int tenths_ = 0;
  Time start_ = std::chrono::steady_clock::now();
  Time drawn_at_ = start_;
};

}  // namespace retina
