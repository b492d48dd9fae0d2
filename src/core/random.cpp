#include "core/random.hpp"

#include <Random123/philox.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace retina {
namespace {

/// FNV-1a: unlike std::hash, the same with every compiler.
std::uint64_t hash_name(std::string_view name) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char c : name) hash = (hash ^ c) * 0x100000001b3;
  return hash;
}

}  // namespace

RandomStream::RandomStream(std::uint64_t seed, std::string_view owner)
    : key_{seed, hash_name(owner)} {}

double RandomDraws::uniform() {
  if (unused_ == 0) {
    const auto block = r123::Philox4x64()({{counter_[0], counter_[1], counter_[2], counter_[3]}},
                                          {{key_[0], key_[1]}});
    std::ranges::copy(block, bits_.begin());
    unused_ = bits_.size();
    ++counter_[3];
  }
  return static_cast<double>(bits_[--unused_] >> 11) * 0x1p-53;
}

// Box and Muller (1958). The standard library's distributions differ between implementations.
double RandomDraws::normal() {
  if (spare_normal_) return *std::exchange(spare_normal_, std::nullopt);
  const double radius = std::sqrt(-2 * std::log(1 - uniform()));
  const double angle = 2 * std::numbers::pi * uniform();
  spare_normal_ = radius * std::sin(angle);
  return radius * std::cos(angle);
}

// Marsaglia and Tsang (2000); a shape below 1 is drawn as shape + 1 and scaled by U^(1/shape).
double RandomDraws::gamma(double shape) {
  const double scale = shape < 1 ? std::pow(1 - uniform(), 1 / shape) : 1;
  const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  while (true) {
    const double z = normal();
    const double v = std::pow(1 + z / std::sqrt(9 * d), 3);
    if (v > 0 && std::log(1 - uniform()) <= z * z / 2 + d * (1 - v + std::log(v))) {
      return scale * d * v / shape;
    }
  }
}

}  // namespace retina
