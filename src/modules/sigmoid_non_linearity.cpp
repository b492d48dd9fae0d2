#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/sigmoid_non_linearity.cpp"
#include <hwy/foreach_target.h>

#include "kernels/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

template <bool Symmetric>
Operator sigmoid(const ModuleSetup& setup) {
  const double slope = setup.parameters.number("slope");
  const double offset = setup.parameters.number("offset");
  const double height = setup.parameters.number("max");
  Operator made = cell_operator(setup.precision(), [=](auto in) RETINA_KERNEL {
    const auto y =
        height / (1 + exponential(neg_mul_add(slope, Symmetric ? abs(in.x) : in.x, offset)));
    return Symmetric ? select(in.x < 0, -y, select(0 < in.x, y, 0)) : y;
  });
  made.extra_work = 4;
  return made;
}

Operator make_plain(const ModuleSetup& setup) { return sigmoid<false>(setup); }
Operator make_symmetric(const ModuleSetup& setup) { return sigmoid<true>(setup); }

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

namespace {

std::vector<Parameter> sigmoid_parameters() {
  return {{.name = "slope", .meaning = "steepness", .fallback = "1"},
          {.name = "offset", .meaning = "the half-way point is at offset/slope", .fallback = "0"},
          {.name = "max", .meaning = "the level at which it saturates", .required = true}};
}

}  // namespace

HWY_EXPORT(make_plain);
HWY_EXPORT(make_symmetric);

ModuleType sigmoid_non_linearity() {
  return {{.name = "SigmoidNonLinearity",
           .summary = "A logistic function.",
           .equation = "y = max/(1 + exp(-slope x + offset))",
           .parameters = sigmoid_parameters()},
          RETINA_DISPATCH(make_plain)};
}

ModuleType symmetric_sigmoid_non_linearity() {
  return {{.name = "SymmetricSigmoidNonLinearity",
           .summary = "A logistic function of the input's size, with the input's sign.",
           .equation = "y = sign(x) max/(1 + exp(-slope abs(x) + offset))",
           .parameters = sigmoid_parameters()},
          RETINA_DISPATCH(make_symmetric)};
}

}  // namespace retina
#endif
