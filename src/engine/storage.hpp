#pragma once

#include <vector>

#include "engine/plan.hpp"

namespace retina {

/// The memory of a running plan, in one allocation: buffers, states and each thread's scratch.
class Storage {
 public:
  /// Lays the memory out, but leaves allocating it to allocate().
  Storage(const Graph& graph, const Plan& plan, int threads);

  [[nodiscard]] double bytes() const { return bytes_; }
  void allocate();

  /// How much of a layer a pass takes through all its nodes at a time.
  [[nodiscard]] std::size_t chunk_bytes() const { return chunk_bytes_; }

  /// A node's signal, starting with what it computes while the stimulus is at `tick`.
  [[nodiscard]] Signal signal(int node, Step tick) const;

  /// The layers in which a node's earlier steps are kept, if any.
  [[nodiscard]] std::span<std::byte* const> history(int node) const;

  [[nodiscard]] std::byte* state(int node) const { return memory_.data() + state_offsets_[node]; }
  [[nodiscard]] std::size_t scratch_offset(int thread) const { return thread * thread_bytes_; }
  [[nodiscard]] std::byte* layer_scratch(int thread) const {
    return memory_.data() + scratch_offset(thread);
  }

  /// For the legs of the block's k-th step, which several threads run.
  [[nodiscard]] std::byte* relay_scratch(int k) const { return memory_.data() + relay_offsets_[k]; }

  /// Whether all of it stays in the second-level cache, where fetching ahead only costs time.
  [[nodiscard]] bool fits_cache() const { return bytes_ < 1 << 20; }

 private:
  /// Returns the offset of `size` more bytes.
  std::size_t reserve(std::size_t size);

  const Plan& plan_;
  std::size_t chunk_bytes_;
  std::size_t thread_bytes_ = 0;
  double bytes_ = 0;  ///< Not an integer, which a wild request could overflow.
  std::vector<std::size_t> buffer_offsets_;
  std::vector<std::size_t> state_offsets_;
  std::vector<std::size_t> relay_offsets_;
  std::vector<std::vector<std::byte*>> tables_;
  AlignedBytes memory_;
};

}  // namespace retina
