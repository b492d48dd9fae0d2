#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace retina {

/// The random numbers that belong to one cell at one moment.
class RandomDraws {
 public:
  RandomDraws(const std::array<std::uint64_t, 2>& key, const std::array<std::uint64_t, 4>& counter)
      : key_(key), counter_(counter) {}

  double uniform();            ///< On [0, 1).
  double normal();             ///< Mean 0, deviation 1.
  double gamma(double shape);  ///< Mean 1.

 private:
  std::array<std::uint64_t, 2> key_;
  std::array<std::uint64_t, 4> counter_;
  std::array<std::uint64_t, 4> bits_{};
  std::size_t unused_ = 0;
  std::optional<double> spare_normal_;
};

/// Counter-based randomness (Philox): a draw depends on the seed, the owner's name, the trial, the
/// cell and the moment, and so neither on threads nor on the rest of the model.
class RandomStream {
 public:
  RandomStream(std::uint64_t seed, std::string_view owner);

  [[nodiscard]] RandomDraws at(int trial, std::uint64_t cell, std::uint64_t moment) const {
    return {key_, {static_cast<std::uint64_t>(trial), cell, moment, 0}};
  }

 private:
  std::array<std::uint64_t, 2> key_;
};

}  // namespace retina
