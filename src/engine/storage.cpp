#include "engine/storage.hpp"

#include <algorithm>

namespace retina {
namespace {

/// Distance between a buffer's steps. The odd number of cache lines keeps the same cell of
/// different steps out of the same cache set.
std::size_t pitch(std::size_t bytes) {
  return (bytes / vector_bytes | 1) * vector_bytes + (bytes >= 4096 ? 1024 : 0);
}

}  // namespace

Storage::Storage(const Graph& graph, const Plan& plan, int threads)
    : plan_(plan), buffer_offsets_(plan.buffers.size()) {
  // A few signals fit in the first-level cache. Small layers gain more from fewer calls.
  const bool is_small =
      std::ranges::all_of(graph, [](const Node& node) { return node.layout.is_small(); });
  const std::size_t bytes_per_signal = is_small ? 10240 : 5120;
  chunk_bytes_ = round_up(bytes_per_signal / plan.block_steps, vector_bytes);
  std::size_t layer_scratch = 0;
  for (const Node& node : graph) {
    if (node.op.layer) layer_scratch = std::max(layer_scratch, node.op.layer->scratch_bytes());
  }
  reserve(layer_scratch);
  for (std::size_t i = 0; i < plan.buffers.size(); ++i) {
    if (plan.buffers[i].kind == Buffer::Kind::scratch)
      buffer_offsets_[i] = reserve(pitch(chunk_bytes_) * plan.buffers[i].steps);
  }
  thread_bytes_ = round_up(reserve(0), 4096);
  bytes_ = static_cast<double>(thread_bytes_ * threads);
  for (std::size_t i = 0; i < plan.buffers.size(); ++i) {
    const Buffer& buffer = plan.buffers[i];
    if (buffer.kind != Buffer::Kind::scratch)
      buffer_offsets_[i] = reserve(pitch(buffer.layer_bytes) * buffer.steps);
  }
  for (int k = 0; k < plan.block_steps; ++k)
    relay_offsets_.push_back(reserve(threads > 1 ? layer_scratch : 0));
  for (const Node& node : graph) state_offsets_.push_back(reserve(node.state_bytes()));
}

std::size_t Storage::reserve(std::size_t size) {
  const auto offset = static_cast<std::size_t>(std::min(bytes_, 1e18));
  bytes_ += static_cast<double>(round_up(size, vector_bytes));
  return offset;
}

void Storage::allocate() {
  memory_ = AlignedBytes(static_cast<std::size_t>(bytes_));
  for (std::size_t i = 0; i < plan_.buffers.size(); ++i) {
    const Buffer& buffer = plan_.buffers[i];
    const std::size_t distance =
        pitch(buffer.kind == Buffer::Kind::scratch ? chunk_bytes_ : buffer.layer_bytes);
    // The table goes on past the end of a ring, so that a block can start anywhere in it.
    std::vector<std::byte*>& table = tables_.emplace_back(buffer.steps + plan_.block_steps);
    for (std::size_t k = 0; k < table.size(); ++k)
      table[k] = memory_.data() + buffer_offsets_[i] + k % buffer.steps * distance;
  }
}

Signal Storage::signal(int node, Step tick) const {
  const int index = plan_.buffer_of[node];
  const Buffer& buffer = plan_.buffers[index];
  const Step slot =
      buffer.kind == Buffer::Kind::ring ? (tick % buffer.steps + buffer.steps) % buffer.steps : 0;
  return {tables_[index].data() + slot, buffer.kind == Buffer::Kind::scratch};
}

std::span<std::byte* const> Storage::history(int node) const {
  const int index = plan_.buffer_of[node];
  const Buffer& buffer = plan_.buffers[index];
  return std::span(tables_[index]).first(buffer.kind == Buffer::Kind::ring ? buffer.steps : 0);
}

}  // namespace retina
