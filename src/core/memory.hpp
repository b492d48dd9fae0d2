#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

namespace retina {

/// The widest vector, and a cache line.
constexpr std::size_t vector_bytes = 64;

constexpr std::size_t divide_up(std::size_t n, std::size_t d) { return (n + d - 1) / d; }
constexpr std::size_t round_up(std::size_t n, std::size_t d) { return divide_up(n, d) * d; }

/// Uninitialised memory, aligned for vectors, and on huge pages where it is large.
class AlignedBytes {
 public:
  AlignedBytes() = default;
  explicit AlignedBytes(std::size_t size);

  [[nodiscard]] std::byte* data() const { return data_.get(); }

  template <class T>
  [[nodiscard]] T* as() const {
    return reinterpret_cast<T*>(data());
  }

 private:
  struct Free {
    void operator()(std::byte* bytes) const { std::free(bytes); }
  };
  std::unique_ptr<std::byte, Free> data_;
};

/// Throws InputError if `bytes` exceeds the machine's memory or this process's limits.
void check_memory_need(double bytes);

}  // namespace retina
