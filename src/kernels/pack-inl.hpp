// A few vectors that are used as one number. Loops and branches are then shared among them, and
// their chains of arithmetic overlap.
// Compiled once per instruction set, hence Highway's form of include guard.
#if defined(RETINA_KERNELS_PACK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_KERNELS_PACK_INL
#undef RETINA_KERNELS_PACK_INL
#else
#define RETINA_KERNELS_PACK_INL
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

// Sets each vector of the result to `expression`, in which i counts the vectors.
#undef RETINA_EACH
#define RETINA_EACH(Result, expression)                                         \
  Result result;                                                                \
  _Pragma("GCC unroll 4") for (int i = 0; i < N; ++i) result.v[i] = expression; \
  return result

template <class T, int N>
struct Pack {
  using Cell = T;
  using D = hn::ScalableTag<T>;
  static constexpr int vectors = N;
  static constexpr int lanes = N * hn::MaxLanes(D());
  static constexpr std::size_t vector_size = hn::MaxLanes(D()) * sizeof(T);
  static constexpr std::size_t size = N * vector_size;

  struct Mask {
    std::array<hn::Mask<D>, N> v;

    friend HWY_ATTR HWY_INLINE Mask operator&(Mask a, Mask b) {
      RETINA_EACH(Mask, hn::And(a.v[i], b.v[i]));
    }

    /// One for each lane, from the lowest.
    [[nodiscard]] HWY_INLINE std::uint64_t bits() const {
      std::uint64_t all_bits = 0;
#pragma GCC unroll 4
      for (int i = 0; i < N; ++i) {
        std::array<std::uint8_t, 8> bytes{};
        hn::StoreMaskBits(D(), v[i], bytes.data());
        all_bits |= static_cast<std::uint64_t>(bytes[0] | bytes[1] << 8) << (i * lanes / N);
      }
      return all_bits;
    }
  };

  /// The lanes, one by one.
  struct alignas(vector_size) Lanes : std::array<T, lanes> {};

  std::array<hn::Vec<D>, N> v;

  Pack() = default;

  // NOLINTBEGIN(modernize-use-equals-default): GCC's own copy goes by half vectors, which stalls.
  HWY_INLINE Pack(const Pack& other) { copy(other); }
  HWY_INLINE Pack& operator=(const Pack& other) {
    copy(other);
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default)

  HWY_INLINE void copy(const Pack& other) {
#pragma GCC unroll 4
    for (int i = 0; i < N; ++i) v[i] = other.v[i];
  }

  /// Implicit, so that equations can mix packs and plain numbers.
  HWY_INLINE Pack(double value) {
#pragma GCC unroll 4
    for (int i = 0; i < N; ++i) v[i] = all(D(), value);
  }

  /// Where vector i is, if the cells of each cache line are `pitch` bytes after those of the last.
  static constexpr std::size_t place(int i, std::size_t pitch) {
    return i * vector_size / vector_bytes * pitch + i * vector_size % vector_bytes;
  }

  static HWY_INLINE Pack load(const std::byte* from, std::size_t pitch = vector_bytes) {
    RETINA_EACH(Pack, hn::Load(D(), reinterpret_cast<const T*>(from + place(i, pitch))));
  }

  static HWY_INLINE Pack load_unaligned(const T* from) {
    RETINA_EACH(Pack, hn::LoadU(D(), from + i * lanes / N));
  }

  HWY_INLINE void store(std::byte* to, std::size_t pitch = vector_bytes) const {
#pragma GCC unroll 4
    for (int i = 0; i < N; ++i) hn::Store(v[i], D(), reinterpret_cast<T*>(to + place(i, pitch)));
  }

  static HWY_INLINE Pack of(const Lanes& cells) {
    return load(reinterpret_cast<const std::byte*>(cells.data()));
  }

  [[nodiscard]] HWY_INLINE Lanes unpacked() const {
    Lanes cells;
    store(reinterpret_cast<std::byte*>(cells.data()));
    return cells;
  }

  /// Asks for the cache lines that load() would read.
  static HWY_INLINE void prefetch(const std::byte* from, std::size_t pitch = vector_bytes) {
#pragma GCC unroll 4
    for (std::size_t line = 0; line < size / vector_bytes; ++line)
      __builtin_prefetch(from + line * pitch);
  }

  /// Applies a function of one vector to each.
  template <class Function>
  [[nodiscard]] HWY_INLINE Pack map(Function function) const {
    RETINA_EACH(Pack, function(v[i]));
  }

  friend HWY_ATTR HWY_INLINE Pack operator+(Pack a, Pack b) {
    RETINA_EACH(Pack, hn::Add(a.v[i], b.v[i]));
  }
  friend HWY_ATTR HWY_INLINE Pack operator-(Pack a, Pack b) {
    RETINA_EACH(Pack, hn::Sub(a.v[i], b.v[i]));
  }
  friend HWY_ATTR HWY_INLINE Pack operator*(Pack a, Pack b) {
    RETINA_EACH(Pack, hn::Mul(a.v[i], b.v[i]));
  }
  friend HWY_ATTR HWY_INLINE Pack operator/(Pack a, Pack b) {
    RETINA_EACH(Pack, hn::Div(a.v[i], b.v[i]));
  }
  friend HWY_ATTR HWY_INLINE Pack operator-(Pack a) { RETINA_EACH(Pack, hn::Neg(a.v[i])); }
  friend HWY_ATTR HWY_INLINE Pack abs(Pack a) { RETINA_EACH(Pack, hn::Abs(a.v[i])); }
  friend HWY_ATTR HWY_INLINE Pack sqrt(Pack a) { RETINA_EACH(Pack, hn::Sqrt(a.v[i])); }
  friend HWY_ATTR HWY_INLINE Pack min(Pack a, Pack b) {
    RETINA_EACH(Pack, hn::Min(a.v[i], b.v[i]));
  }
  friend HWY_ATTR HWY_INLINE Pack max(Pack a, Pack b) {
    RETINA_EACH(Pack, hn::Max(a.v[i], b.v[i]));
  }

  /// a b + c, and c - a b, each rounded once where the processor can.
  friend HWY_ATTR HWY_INLINE Pack mul_add(Pack a, Pack b, Pack c) {
    RETINA_EACH(Pack, hn::MulAdd(a.v[i], b.v[i], c.v[i]));
  }
  friend HWY_ATTR HWY_INLINE Pack neg_mul_add(Pack a, Pack b, Pack c) {
    RETINA_EACH(Pack, hn::NegMulAdd(a.v[i], b.v[i], c.v[i]));
  }

  friend HWY_ATTR HWY_INLINE Mask operator<(Pack a, Pack b) {
    RETINA_EACH(Mask, hn::Lt(a.v[i], b.v[i]));
  }
  friend HWY_ATTR HWY_INLINE Mask operator<=(Pack a, Pack b) {
    RETINA_EACH(Mask, hn::Le(a.v[i], b.v[i]));
  }
  friend HWY_ATTR HWY_INLINE Pack select(Mask condition, Pack yes, Pack no) {
    RETINA_EACH(Pack, hn::IfThenElse(condition.v[i], yes.v[i], no.v[i]));
  }

  /// Whether every lane is at most `bound` in size. NaN may count as either.
  [[nodiscard]] HWY_INLINE bool is_within(double bound) const {
    auto largest = hn::Abs(v[0]);
#pragma GCC unroll 4
    for (int i = 1; i < N; ++i) largest = hn::Max(largest, hn::Abs(v[i]));
    return hn::AllTrue(D(), hn::Le(largest, all(D(), bound)));
  }
};

/// Notes whether any value was NaN or infinite, by their sum. A sum that overflows is a false
/// alarm, which costs only a closer look.
template <class D>
class FiniteCheck {
 public:
  HWY_INLINE FiniteCheck() : sum_(hn::Zero(D())) {}
  HWY_INLINE void add(hn::Vec<D> y) { sum_ = hn::Add(sum_, y); }

  template <int N>
  HWY_INLINE void add(const Pack<hn::TFromD<D>, N>& y) {
    auto part = y.v[0];
#pragma GCC unroll 4
    for (int i = 1; i < N; ++i) part = hn::Add(part, y.v[i]);
    add(part);
  }

  [[nodiscard]] HWY_INLINE bool passed() const {
    return hn::AllTrue(D(), hn::Eq(hn::Sub(sum_, sum_), hn::Zero(D())));
  }

 private:
  hn::Vec<D> sum_;
};

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
