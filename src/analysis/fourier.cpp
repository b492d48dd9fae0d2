#include "analysis/fourier.hpp"

#include <algorithm>
#include <kissfft.hh>

#include "core/memory.hpp"

namespace retina {
namespace {

/// The first multiple of 32 with no prime factor above 5.
std::size_t quick_size(std::size_t least) {
  for (std::size_t size = round_up(least, 32);; size += 32) {
    std::size_t rest = size;
    for (const std::size_t factor : {2, 3, 5}) {
      while (rest % factor == 0) rest /= factor;
    }
    if (rest == 1) return size;
  }
}

}  // namespace

struct Fourier::Plan : kissfft<double> {
  using kissfft::kissfft;
};

Fourier::Fourier(std::size_t least_size)
    : size_(quick_size(least_size)), plan_(std::make_unique<Plan>(size_, false)) {}

Fourier::~Fourier() = default;

void Fourier::transform(const std::vector<Complex>& in, std::vector<Complex>& out) const {
  out.resize(size_);
  plan_->transform(in.data(), out.data());
}

std::vector<Complex> Fourier::spectrum(const std::vector<double>& signal) const {
  std::vector<Complex> padded(size_);
  std::ranges::copy(signal, padded.begin());
  std::vector<Complex> out;
  transform(padded, out);
  return out;
}

std::vector<double> Fourier::signal(const std::vector<Complex>& spectrum, std::size_t count) const {
  // Transforming the conjugate spectrum inverts it.
  std::vector<Complex> conjugate(size_);
  for (std::size_t f = 0; f < size_; ++f) {
    conjugate[f] = f <= size_ / 2 ? std::conj(spectrum[f]) : spectrum[size_ - f];
  }
  std::vector<Complex> out;
  transform(conjugate, out);
  std::vector<double> values(count);
  for (std::size_t t = 0; t < count; ++t) values[t] = out[t].real() / static_cast<double>(size_);
  return values;
}

}  // namespace retina
