#pragma once

#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "core/clock.hpp"
#include "kernels/layout.hpp"

// The contract between the engine, which owns buffers, delays and threads, and the arithmetic.
namespace retina {

/// Where a signal's consecutive steps are.
struct Signal {
  std::byte* const* steps = nullptr;
  bool in_scratch = false;  ///< In the thread's scratch, which holds the current cells only.
};

struct Spike {
  Step step;
  double time_ms;
  int cell;  ///< Counted with x fastest.
};

/// Rounding must not take a spike past its step's end.
inline Spike spike_in(Step step, const Clock& clock, double ms_into_step, int cell) {
  return {step, std::min(clock.time(step) + ms_into_step, clock.time(step + 1)), cell};
}

/// A run of cells over a run of steps. The output may share its memory with an input of that step.
struct Block {
  Signal output;
  std::span<const Signal> inputs;
  std::size_t offset = 0;  ///< Of the first cell within a layer, in bytes.
  std::size_t bytes = 0;   ///< A multiple of vector_bytes.
  std::size_t scratch_offset = 0;
  int first = 0;  ///< Index into each Signal's steps.
  int count = 0;
  Step step = 0;               ///< The simulation step of index `first`.
  std::byte* state = nullptr;  ///< For each vector_bytes of cells, each of their states in turn.
  int trial = 0;
  std::vector<Spike>* spikes = nullptr;  ///< Where spikes go, if anything records them.
  bool fetches_ahead = true;  ///< Whether the next cells are worth fetching from memory early.

  [[nodiscard]] std::size_t offset_in(const Signal& signal) const {
    return signal.in_scratch ? scratch_offset : offset;
  }
  /// The block's cells at its k-th step.
  [[nodiscard]] std::byte* cells(const Signal& signal, int k) const {
    return signal.steps[first + k] + offset_in(signal);
  }
};

/// Computes each cell from the same cell of its inputs, and from its own state.
class CellOperator {
 public:
  virtual ~CellOperator() = default;

  /// The numbers that each cell remembers.
  [[nodiscard]] virtual int states() const = 0;

  /// Returns false if an output may not be finite.
  [[nodiscard]] virtual bool run(const Block& block) const = 0;
};

/// One strip of a layer at one step, or a leg of it.
struct Spread {
  std::size_t strip = 0;
  Step step = 0;
  const std::byte* input = nullptr;
  std::byte* output = nullptr;
  std::byte* scratch =
      nullptr;  ///< A step's legs share it, and so do its strips if they have legs.

  // A leg runs down the rows from `top` to `bottom`, or `returns` up them. The lowest does both.
  int top = 0;
  int bottom = std::numeric_limits<int>::max();
  bool returns = false;
};

/// Computes a layer from the whole of one input layer, in two phases, without state.
class LayerOperator {
 public:
  virtual ~LayerOperator() = default;

  [[nodiscard]] virtual std::size_t strips() const = 0;
  [[nodiscard]] virtual std::size_t scratch_bytes() const { return 0; }

  /// False if it knows where the cells of a list or a mosaic are.
  [[nodiscard]] virtual bool needs_even_spacing() const { return true; }

  /// Whether `output` may be `input`, where both have the same grid.
  [[nodiscard]] virtual bool may_work_in_place() const { return false; }

  /// Whether a strip runs down its columns and back, and can be cut into legs. Each thread then
  /// keeps to its own rows, which matters where cores share no cache.
  [[nodiscard]] virtual bool has_legs() const { return false; }

  /// Announces, on one thread, the steps that will be spread next.
  virtual void prepare(int /*trial*/, Step /*first*/, int /*count*/) {}

  /// First phase.
  virtual void spread(const Spread& task) const = 0;

  [[nodiscard]] virtual bool has_second_phase() const { return false; }

  /// Second phase, in place on one band. Returns false if an output may not be finite.
  [[nodiscard]] virtual bool finish(std::size_t /*band*/, std::byte* /*output*/,
                                    std::byte* /*scratch*/) const {
    return true;
  }

  /// The same for several steps, which an operator may work on side by side.
  [[nodiscard]] virtual bool finish_steps(std::size_t band, std::span<std::byte* const> outputs,
                                          std::byte* scratch) const {
    bool is_finite = true;
    for (std::byte* const output : outputs) is_finite &= finish(band, output, scratch);
    return is_finite;
  }
};

/// One or the other.
struct Operator {
  std::unique_ptr<CellOperator> cell;
  std::unique_ptr<LayerOperator> layer;

  /// Whether ordinary inputs can give NaN. Such an operator runs even where nothing needs its
  /// output, so that the first fault is found.
  bool can_fail = false;

  /// For a costly equation: about how many copies of its cells would take as long.
  double extra_work = 0;

  /// Its output before step 0, as a multiple of the value that its states start from.
  double initial_gain = 1;
};

/// The operators of one module. The last gives its output.
struct Circuit {
  static constexpr int ports = -1;

  /// Reads all the module's ports, or a stage as it was `delay` steps before.
  struct Wire {
    int stage = ports;
    int delay = 0;
  };

  struct Stage {
    Operator op;
    std::vector<Wire> inputs;
    bool has_input_grid = false;  ///< Otherwise it has the module's.
  };

  std::vector<Stage> stages;

  Circuit() = default;
  Circuit(Operator only) { add(std::move(only), {{ports}}); }

  [[nodiscard]] int last() const { return static_cast<int>(stages.size()) - 1; }

  /// Returns the new stage's number.
  int add(Operator op, std::vector<Wire> inputs) {
    stages.push_back({std::move(op), std::move(inputs)});
    return last();
  }

  /// Feeds the output so far to the ports of `more`.
  void append(Circuit more) {
    const int first = last() + 1;
    for (Stage& stage : more.stages) {
      for (Wire& wire : stage.inputs) wire.stage += first;
      stages.push_back(std::move(stage));
    }
  }
};

}  // namespace retina
