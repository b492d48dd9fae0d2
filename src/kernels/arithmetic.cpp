#include "kernels/arithmetic.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/arithmetic.cpp"
#include <hwy/foreach_target.h>

#include "kernels/cells-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

template <class P>
HWY_INLINE P apply(char operation, P a, P b) {
  if (operation == '-') return a - b;
  return operation == '+' ? a + b : a / b;
}

Operator sum(Precision precision, const std::string& operations, double weight) {
  return block_operator(precision, 0, [=](auto d, const Block& block) RETINA_KERNEL {
    return for_each_cell(d, block,
                         [weight, signs = std::string_view(operations)](auto in) RETINA_KERNEL {
                           auto y = in.x;
                           for (std::size_t i = 1; i < signs.size(); ++i)
                             y = apply(signs[i], y, in[i]);
                           return weight == 1 ? y : weight * y;
                         });
  });
}

Operator weighted_sum(Precision precision, const std::vector<double>& weights) {
  return block_operator(precision, 0, [=](auto d, const Block& block) RETINA_KERNEL {
    return for_each_cell(d, block, [all = std::span(weights)](auto in) RETINA_KERNEL {
      auto y = all[0] * in.x;
      for (std::size_t i = 1; i < all.size(); ++i) y = mul_add(all[i], in[i], y);
      return y;
    });
  });
}

/// Writes `mixture` to the k-th step of the block.
template <class D>
HWY_INLINE void mix(D d, const Mixture& mixture, const Block& block, int k, FiniteCheck<D>& check) {
  std::byte* const output = block.cells(block.output, k);
  const std::size_t offset = block.offset;
  const int count = mixture.count;
  for_each_pack(d, block.bytes, [&]<class P>(P /*type*/, std::size_t at) RETINA_KERNEL {
    P y = mixture.uniform;
    for (int i = 0; i < count; ++i)
      y = mul_add(mixture.weights[i], load_cells<P>(block, mixture.planes[i] + offset + at), y);
    check.add(y);
    store_cells(block, y, output + at);
  });
}

Operator source(Precision precision, const Mixtures* mixtures) {
  return block_operator(precision, 0, [=](auto d, const Block& block) RETINA_KERNEL {
    FiniteCheck<decltype(d)> check;
    const Mixture* const steps = &mixtures->steps[block.step - mixtures->first_step];
    for (int k = 0; k < block.count; ++k) mix(d, steps[k], block, k, check);
    return check.passed();
  });
}

Operator constant(Precision precision, double value) {
  return block_operator(precision, 0, [=](auto d, const Block& block) RETINA_KERNEL {
    FiniteCheck<decltype(d)> check;
    for (int k = 0; k < block.count; ++k) mix(d, Mixture{value}, block, k, check);
    return check.passed();
  });
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(sum);
HWY_EXPORT(weighted_sum);
HWY_EXPORT(source);
HWY_EXPORT(constant);

Operator make_sum(Precision precision, const std::string& operations, double weight) {
  Operator made = HWY_DYNAMIC_DISPATCH(sum)(precision, operations, weight);
  made.can_fail = operations.find('/') != std::string::npos;
  return made;
}

Operator make_weighted_sum(Precision precision, const std::vector<double>& weights) {
  return HWY_DYNAMIC_DISPATCH(weighted_sum)(precision, weights);
}

Operator make_source(Precision precision, const Mixtures& mixtures) {
  return HWY_DYNAMIC_DISPATCH(source)(precision, &mixtures);
}

Operator make_constant(Precision precision, double value) {
  return HWY_DYNAMIC_DISPATCH(constant)(precision, value);
}

}  // namespace retina
#endif
