// The loop over a block's cells and steps, so that a module writes only its equation.
#if defined(RETINA_KERNELS_CELLS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_KERNELS_CELLS_INL
#undef RETINA_KERNELS_CELLS_INL
#else
#define RETINA_KERNELS_CELLS_INL
#endif

#include "kernels/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {

/// Calls `visit(pack, at)` for the cells at each byte offset. `pack` is all zeros. Packs
/// have four vectors, or two where the registers could not hold their `States`.
template <int States = 0, class D, class Visit>
HWY_INLINE void for_each_pack(D /*d*/, std::size_t bytes, Visit visit) {
  using T = hn::TFromD<D>;
  constexpr int per_line = vector_bytes / Pack<T, 1>::size;
  using Large = Pack < T, per_line == 1 || States<2 ? 4 : 2>;
  std::size_t at = 0;
  for (; at + Large::size <= bytes; at += Large::size) visit(Large(0), at);
  if constexpr (Large::size > vector_bytes) {
    for (; at < bytes; at += vector_bytes) visit(Pack<T, per_line>(0), at);
  }
}

// Loads and stores fetch the next block's cells ahead, since a pass follows more streams than the
// processor can.
template <class P>
HWY_INLINE P load_cells(const Block& block, const std::byte* from) {
  if (block.fetches_ahead) P::prefetch(from + block.bytes);
  return P::load(from);
}

template <class P>
HWY_INLINE void store_cells(const Block& block, const P& cells, std::byte* to) {
  if (block.fetches_ahead) P::prefetch(to + block.bytes);
  cells.store(to);
}

/// The inputs of one pack of cells at one step.
template <class P>
struct Inputs {
  P x;  ///< The first input.
  const Block& block;
  int k;
  std::size_t at;

  [[nodiscard]] Step step() const { return block.step + k; }

  /// Of the first cell within the layer, with padding.
  [[nodiscard]] std::uint32_t index() const {
    return (block.offset + at) / sizeof(typename P::Cell);
  }

  HWY_INLINE P operator[](std::size_t port) const {
    return load_cells<P>(block, block.cells(block.inputs[port], k) + at);
  }
};

/// Sets the output to `equation(inputs)`. Returns false if it may not be finite.
template <class D, class Equation>
HWY_INLINE bool for_each_cell(D d, const Block block, Equation equation) {
  FiniteCheck<D> check;
  for (int k = 0; k < block.count; ++k) {
    const std::byte* const input = block.cells(block.inputs[0], k);
    std::byte* const output = block.cells(block.output, k);
    for_each_pack(d, block.bytes, [&]<class P>(P /*type*/, std::size_t at) RETINA_KERNEL {
      const P y = equation(Inputs<P>{load_cells<P>(block, input + at), block, k, at});
      check.add(y);
      store_cells(block, y, output + at);
    });
  }
  return check.passed();
}

/// Sets the output to `equation(inputs, state)`, with the state in registers from step to step.
/// An operator with more than `Count` states in `all_states` sweeps several times.
template <int Count, class D, class Equation>
HWY_INLINE bool for_each_cell(D d, const Block block, Equation equation, int first_state = 0,
                              int all_states = Count) {
  std::byte* const* const inputs = block.inputs[0].steps + block.first;
  std::byte* const* const outputs = block.output.steps + block.first;
  const std::size_t input_offset = block.offset_in(block.inputs[0]);
  const std::size_t output_offset = block.offset_in(block.output);
  FiniteCheck<D> check;
  for_each_pack<Count>(d, block.bytes, [&]<class P>(P /*type*/, std::size_t at) RETINA_KERNEL {
    std::byte* const stored = block.state +
                              (at / vector_bytes * all_states + first_state) * vector_bytes +
                              at % vector_bytes;
    const std::size_t pitch = all_states * vector_bytes;
    std::array<P, Count> state;
#pragma GCC unroll 8
    for (int i = 0; i < Count; ++i) {
      if (block.fetches_ahead)
        P::prefetch(stored + i * vector_bytes + all_states * block.bytes, pitch);
      state[i] = P::load(stored + i * vector_bytes, pitch);
    }
    for (int k = 0; k < block.count; ++k) {
      const P y = equation(
          Inputs<P>{load_cells<P>(block, inputs[k] + input_offset + at), block, k, at}, state);
      check.add(y);
      store_cells(block, y, outputs[k] + output_offset + at);
    }
#pragma GCC unroll 8
    for (int i = 0; i < Count; ++i) state[i].store(stored + i * vector_bytes, pitch);
  });
  return check.passed();
}

template <class T, class Kernel>
class KernelOperator final : public CellOperator {
 public:
  KernelOperator(int states, Kernel kernel) : states_(states), kernel_(std::move(kernel)) {}
  [[nodiscard]] int states() const override { return states_; }
  [[nodiscard]] bool run(const Block& block) const override {
    return kernel_(hn::ScalableTag<T>(), block);
  }

 private:
  int states_;
  Kernel kernel_;
};

/// An operator whose cells each have `states` numbers, and which runs `kernel(d, block)`.
template <class Kernel>
Operator block_operator(Precision precision, int states, Kernel kernel) {
  if (precision == Precision::float64) {
    return {.cell = std::make_unique<KernelOperator<double, Kernel>>(states, std::move(kernel))};
  }
  return {.cell = std::make_unique<KernelOperator<float, Kernel>>(states, std::move(kernel))};
}

/// An operator whose output is `equation(inputs)`, or with states `equation(inputs, state)`.
/// The equation is copied for every block, so it should hold plain numbers only.
template <int States = 0, class Equation>
Operator cell_operator(Precision precision, Equation equation) {
  return block_operator(precision, States, [equation](auto d, const Block& block) RETINA_KERNEL {
    if constexpr (States == 0) {
      return for_each_cell(d, block, equation);
    } else {
      return for_each_cell<States>(d, block, equation);
    }
  });
}

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
