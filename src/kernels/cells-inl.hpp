// The loop over a block's cells and steps, so that a module writes only its equation.
// Compiled once per instruction set, hence Highway's form of include guard.
#if defined(RETINA_KERNELS_CELLS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_KERNELS_CELLS_INL
#undef RETINA_KERNELS_CELLS_INL
#else
#define RETINA_KERNELS_CELLS_INL
#endif

#include "kernels/targets.hpp"

#include <hwy/highway.h>

// Goes after a kernel lambda's parameters: compiled for the instruction set, and always inlined.
#undef RETINA_KERNEL
#define RETINA_KERNEL HWY_ATTR __attribute__((always_inline))

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// `value` in every lane.
template <class D>
HWY_INLINE hn::Vec<D> all(D d, double value) {
  return hn::Set(d, static_cast<hn::TFromD<D>>(value));
}

template <class D>
HWY_INLINE hn::Vec<D> load(D d, const std::byte* from) {
  return hn::Load(d, reinterpret_cast<const hn::TFromD<D>*>(from));
}

template <class D>
HWY_INLINE void store(hn::Vec<D> value, D d, std::byte* to) {
  hn::Store(value, d, reinterpret_cast<hn::TFromD<D>*>(to));
}

/// Notes whether any vector held NaN or infinity: y - y is then NaN, and otherwise 0.
template <class D>
class FiniteCheck {
 public:
  HWY_INLINE FiniteCheck() : seen_(hn::Zero(D())) {}
  HWY_INLINE void add(hn::Vec<D> y) { seen_ = hn::Or(seen_, hn::Sub(y, y)); }
  [[nodiscard]] HWY_INLINE bool passed() const {
    return hn::AllTrue(D(), hn::Eq(seen_, hn::Zero(D())));
  }

 private:
  hn::Vec<D> seen_;
};

/// The inputs of one vector of cells at one step.
template <class D>
struct Inputs {
  hn::Vec<D> x;  ///< The first input.
  const Block& block;
  int k;
  std::size_t at;

  HWY_INLINE hn::Vec<D> operator[](std::size_t port) const {
    return load(D(), block.cells(block.inputs[port], k) + at);
  }
};

/// Sets the output to `equation(inputs)`. Returns false if it is not finite.
template <class D, class Equation>
HWY_INLINE bool for_each_cell(D d, const Block block, Equation equation) {
  constexpr std::size_t width = hn::MaxLanes(D()) * sizeof(hn::TFromD<D>);
  FiniteCheck<D> check;
  for (int k = 0; k < block.count; ++k) {
    const std::byte* const input = block.cells(block.inputs[0], k);
    std::byte* const output = block.cells(block.output, k);
    for (std::size_t at = 0; at < block.bytes; at += width) {
      const auto y = equation(Inputs<D>{load(d, input + at), block, k, at});
      check.add(y);
      store(y, d, output + at);
    }
  }
  return check.passed();
}

/// Sets the output to `equation(inputs, state)`, with the state in registers from step to step.
/// An operator with more than `Count` states in `all_states` sweeps several times.
template <int Count, class D, class Equation>
HWY_INLINE bool for_each_cell(D d, const Block block, Equation equation, int first_state = 0,
                              int all_states = Count) {
  constexpr std::size_t width = hn::MaxLanes(D()) * sizeof(hn::TFromD<D>);
  std::byte* const* const inputs = block.inputs[0].steps + block.first;
  std::byte* const* const outputs = block.output.steps + block.first;
  const std::size_t input_offset = block.offset_in(block.inputs[0]);
  const std::size_t output_offset = block.offset_in(block.output);
  FiniteCheck<D> check;
  for (std::size_t at = 0; at < block.bytes; at += width) {
    std::byte* const stored = block.state +
                              (at / vector_bytes * all_states + first_state) * vector_bytes +
                              at % vector_bytes;
    std::array<hn::Vec<D>, Count> state;
#pragma GCC unroll 16
    for (int i = 0; i < Count; ++i) state[i] = load(d, stored + i * vector_bytes);
    for (int k = 0; k < block.count; ++k) {
      const auto y =
          equation(Inputs<D>{load(d, inputs[k] + input_offset + at), block, k, at}, state);
      check.add(y);
      store(y, d, outputs[k] + output_offset + at);
    }
#pragma GCC unroll 16
    for (int i = 0; i < Count; ++i) store(state[i], d, stored + i * vector_bytes);
  }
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
Operator cell_operator(Precision precision, int states, Kernel kernel) {
  if (precision == Precision::float64) {
    return {.cell = std::make_unique<KernelOperator<double, Kernel>>(states, std::move(kernel))};
  }
  return {.cell = std::make_unique<KernelOperator<float, Kernel>>(states, std::move(kernel))};
}

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
