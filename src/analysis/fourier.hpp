#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <vector>

namespace retina {

using Complex = std::complex<double>;

/// conj(a) b, without the standard product's slow care for infinities.
inline Complex conj_times(Complex a, Complex b) {
  return {a.real() * b.real() + a.imag() * b.imag(), a.real() * b.imag() - a.imag() * b.real()};
}

/// The discrete Fourier transform of one length: out[f] = sum of in[t] exp(-2 pi i f t / size).
class Fourier {
 public:
  /// Takes the first length from `least_size` on that is quick to transform.
  explicit Fourier(std::size_t least_size);
  ~Fourier();

  [[nodiscard]] std::size_t size() const { return size_; }

  void transform(const std::vector<Complex>& in, std::vector<Complex>& out) const;

  /// The spectrum of a real signal of at most size() values, padded with zeros.
  [[nodiscard]] std::vector<Complex> spectrum(const std::vector<double>& signal) const;

  /// The first `count` values of the real signal with this spectrum. Reads frequencies to size()/2.
  [[nodiscard]] std::vector<double> signal(const std::vector<Complex>& spectrum,
                                           std::size_t count) const;

 private:
  struct Plan;
  std::size_t size_;
  std::unique_ptr<const Plan> plan_;
};

}  // namespace retina
