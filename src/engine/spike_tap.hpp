#pragma once

#include <vector>

#include "engine/probe.hpp"

namespace retina {

/// Holds a node's spikes until they are due.
class SpikeTap {
 public:
  explicit SpikeTap(int threads) : by_thread_(threads) {}

  [[nodiscard]] std::vector<Spike>& list_of(int thread) { return by_thread_[thread].spikes; }

  /// Moves the spikes of steps before `end` into due().
  void collect(Step end) {
    due_.clear();
    for (List& list : by_thread_) {
      const auto early = std::ranges::partition(
          list.spikes, [&](const Spike& spike) { return spike.step >= end; });
      due_.insert(due_.end(), early.begin(), early.end());
      list.spikes.erase(early.begin(), early.end());
    }
  }

  [[nodiscard]] std::span<const Spike> due() const { return due_; }

 private:
  struct alignas(vector_bytes) List {
    std::vector<Spike> spikes;
  };

  std::vector<List> by_thread_;
  std::vector<Spike> due_;
};

}  // namespace retina
