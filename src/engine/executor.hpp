#pragma once

#include <mutex>
#include <optional>
#include <tuple>
#include <vector>

#include "engine/spike_tap.hpp"
#include "engine/steady_state.hpp"
#include "engine/storage.hpp"
#include "engine/tap.hpp"
#include "engine/team.hpp"

namespace retina {

/// A cell that is NaN or infinite.
struct Fault {
  Step step;
  int node;
  int x;
  int y;
  double value;
};

/// Carries out a plan, one block of steps at a time. A tick is a step of the stimulus; each node is
/// ahead of it by its lead, so a run starts at a negative tick.
class Executor {
 public:
  Executor(const Graph& graph, const Plan& plan, Storage& storage);

  void attach(int node, const Tap& tap);
  void attach(int node, SpikeTap& tap);

  /// Goes back to the start. `steady` is needed only if some node starts steady.
  void reset(Team& team, int trial, std::vector<Snapshot> steady);

  /// Runs one stage from `tick` up to `end`. No node computes the step `run_end` or later. Two
  /// stages may run at once, each with its own team.
  void run(Team& team, int stage, Step tick, Step end, Step run_end);

  /// The earliest so far, by step, then by order of evaluation, then by cell.
  [[nodiscard]] const std::optional<Fault>& fault() const { return fault_; }

 private:
  /// The whole numbers from `first` up to `end`.
  struct Span {
    int first = 0;
    int end = 0;

    [[nodiscard]] bool empty() const { return first >= end; }
    [[nodiscard]] bool holds(std::size_t i) const {
      return first <= static_cast<int>(i) && static_cast<int>(i) < end;
    }
    void cover(const Span& other) {
      *this = empty() ? other : Span{std::min(first, other.first), std::max(end, other.end)};
    }
  };

  /// A node, with what it needs for the current block.
  struct alignas(vector_bytes) Bound {
    const CellOperator* cell = nullptr;
    Signal output;
    std::vector<Signal> inputs;
    std::byte* state = nullptr;
    std::size_t states = 0;
    Step step = 0;  ///< The node's step at the block's first tick.
    Span in_run;    ///< The block's ticks that are steps of the run.
    Span ticks;     ///< Those that are computed.
    Span bands;
    bool is_on_demand = false;
    SpikeTap* spike_tap = nullptr;
    std::vector<const Tap*> taps;
    std::vector<std::vector<const Tap*>> taps_by_band;
  };

  /// Some cells of a band, and the thread that has them.
  struct Chunk {
    std::size_t band;
    std::size_t offset;
    std::size_t bytes;
    std::size_t scratch_offset;
    int thread;
  };

  void bind(int node, Step tick, int count, Step end);
  void run_block(Team& team, int stage, Step tick, int count, Step end);
  void narrow_to_demand(int stage);
  [[nodiscard]] bool is_idle(const Group& group) const;
  static Span bands_of(const Tap& tap, const Layout& layout);
  void spread(Team& team, int node);
  void run_band(const Pass& pass, std::size_t band, int thread, int count);
  void run_node(int node, const Chunk& chunk, int first, int end);
  [[nodiscard]] Block block_of(int node, const Chunk& chunk, int first, int end) const;
  void write_initial(int node, std::byte* cells, std::size_t offset, std::size_t bytes) const;
  void find_fault(int node, const Block& block);

  const Graph& graph_;
  const Plan& plan_;
  Storage& storage_;
  std::vector<Bound> bound_;
  int trial_ = 0;
  std::vector<Snapshot> steady_;
  std::mutex fault_mutex_;
  std::optional<Fault> fault_;
};

}  // namespace retina
