#include "kernels/instruction_sets.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "kernels/targets.hpp"

#include <hwy/targets.h>

namespace retina {
namespace {

std::string target_name(std::int64_t target) {
  if (target == HWY_AVX3) return "avx512";
  if (target == HWY_AVX2) return "avx2";
  return target == HWY_NEON ? "neon" : "plain";
}

const std::vector<std::int64_t>& targets() {
  static const std::vector<std::int64_t> all = hwy::SupportedAndGeneratedTargets();
  return all;
}

}  // namespace

const std::vector<std::string>& instruction_sets() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> list(targets().size());
    std::ranges::transform(targets(), list.begin(), target_name);
    return list;
  }();
  return names;
}

void use_instruction_set(const std::string& name) {
  const auto found = std::ranges::find(targets(), name, target_name);
  if (found == targets().end()) {
    throw InputError("this machine has no instruction set '" + name + "'; it has " +
                     list_in_words(instruction_sets(), "and"));
  }
  hwy::DisableTargets(*found - 1);  // Better targets have lower bits.
  hwy::GetChosenTarget().Update(hwy::SupportedTargets());
}

std::string instruction_set_in_use() {
  return target_name(hwy::SupportedAndGeneratedTargets().front());
}

}  // namespace retina
