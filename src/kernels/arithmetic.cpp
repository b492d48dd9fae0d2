#include "kernels/arithmetic.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/arithmetic.cpp"
#include <hwy/foreach_target.h>

#include "kernels/cells-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

template <class V>
HWY_INLINE V apply(char operation, V a, V b) {
  if (operation == '-') return hn::Sub(a, b);
  return operation == '+' ? hn::Add(a, b) : hn::Div(a, b);
}

Operator sum(Precision precision, const std::string& operations, double weight) {
  return cell_operator(precision, 0, [=](auto d, const Block& block) RETINA_KERNEL {
    const char* const signs = operations.data();
    const std::size_t count = operations.size();
    const auto factor = all(d, weight);
    return for_each_cell(d, block, [=](auto in) RETINA_KERNEL {
      auto y = in.x;
      for (std::size_t i = 1; i < count; ++i) y = apply(signs[i], y, in[i]);
      return hn::Mul(y, factor);
    });
  });
}

/// Writes `mixture` to the k-th step of the block, a plane at a time.
template <class D>
HWY_INLINE void mix(D d, const Mixture& mixture, const Block& block, int k, FiniteCheck<D>& check) {
  constexpr std::size_t width = hn::MaxLanes(D()) * sizeof(hn::TFromD<D>);
  std::byte* const output = block.cells(block.output, k);
  const std::size_t bytes = block.bytes;
  const auto uniform = all(d, mixture.uniform);
  if (mixture.count == 0) {
    check.add(uniform);
    for (std::size_t at = 0; at < bytes; at += width) store(uniform, d, output + at);
  }
  for (int i = 0; i < mixture.count; ++i) {
    const std::byte* const plane = mixture.planes[i] + block.offset;
    const auto weight = all(d, mixture.weights[i]);
    for (std::size_t at = 0; at < bytes; at += width) {
      const auto y =
          hn::MulAdd(weight, load(d, plane + at), i == 0 ? uniform : load(d, output + at));
      check.add(y);
      store(y, d, output + at);
    }
  }
}

Operator source(Precision precision, const Mixtures* mixtures) {
  return cell_operator(precision, 0, [=](auto d, const Block& block) RETINA_KERNEL {
    FiniteCheck<decltype(d)> check;
    for (int k = 0; k < block.count; ++k) {
      mix(d, mixtures->steps[block.step + k - mixtures->first_step], block, k, check);
    }
    return check.passed();
  });
}

Operator constant(Precision precision, double value) {
  return cell_operator(precision, 0,
                       [mixture = Mixture{value}](auto d, const Block& block) RETINA_KERNEL {
                         FiniteCheck<decltype(d)> check;
                         for (int k = 0; k < block.count; ++k) mix(d, mixture, block, k, check);
                         return check.passed();
                       });
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(sum);
HWY_EXPORT(source);
HWY_EXPORT(constant);

Operator make_sum(Precision precision, const std::string& operations, double weight) {
  return HWY_DYNAMIC_DISPATCH(sum)(precision, operations, weight);
}

Operator make_source(Precision precision, const Mixtures& mixtures) {
  return HWY_DYNAMIC_DISPATCH(source)(precision, &mixtures);
}

Operator make_constant(Precision precision, double value) {
  return HWY_DYNAMIC_DISPATCH(constant)(precision, value);
}

}  // namespace retina
#endif
