#pragma once

#include <chrono>

namespace retina {

/// On standard error: a bar that redraws itself on a terminal, else a line for every tenth.
class ProgressBar {
 public:
  ProgressBar();

  void show(double share);
  /// Makes room for a message.
  void clear();

 private:
  using Time = std::chrono::steady_clock::time_point;

  bool on_terminal_;
  bool drawn_ = false;
  int tenths_ = 0;
  Time start_ = std::chrono::steady_clock::now();
  Time drawn_at_ = start_;
};

}  // namespace retina
