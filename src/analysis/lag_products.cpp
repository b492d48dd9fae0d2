// With A(t) windows begun by step t and B(t) ended, A(t) - B(t + k) of them hold both t and t + k.
// The sum of x[t] y[t + k] over windows is therefore the correlation of A x with y, less that of x
// with B y: a few long transforms give exactly what one transform per window would.

#include "analysis/lag_products.hpp"

#include <algorithm>

#include "analysis/fourier.hpp"

namespace retina {
namespace {

/// The spectra of s and r at one frequency, parted from that of s + i r.
struct Parted {
  Complex s;
  Complex r;

  Parted(const std::vector<Complex>& packed, std::size_t f) {
    const Complex a = packed[f];
    const Complex b = packed[f == 0 ? 0 : packed.size() - f];
    s = {(a.real() + b.real()) / 2, (a.imag() - b.imag()) / 2};
    r = {(a.imag() + b.imag()) / 2, (b.real() - a.real()) / 2};
  }
};

/// Sums the products' spectra over groups of consecutive windows.
class GroupSums {
 public:
  GroupSums(const Fourier& fourier, const Windows& windows)
      : fourier_(fourier),
        windows_(windows),
        weighted_(fourier.size()),
        stimulus_(fourier.size() / 2 + 1),
        after_(stimulus_.size()),
        before_(stimulus_.size()) {}

  /// `packed` is s + i r over `count` windows, then zeros.
  void add(const std::vector<Complex>& packed, Step count) {
    fourier_.transform(packed, plain_);
    transform_weighted(packed, 0, count, begun_);
    transform_weighted(packed, windows_.length, count, ended_);
    for (std::size_t f = 0; f < stimulus_.size(); ++f) {
      const Parted x(plain_, f);
      const Parted a(begun_, f);
      const Parted b(ended_, f);
      stimulus_[f] += conj_times(a.s, x.s) - conj_times(x.s, b.s);
      after_[f] += conj_times(a.s, x.r) - conj_times(x.s, b.r);
      before_[f] += conj_times(a.r, x.s) - conj_times(x.r, b.s);
    }
  }

  [[nodiscard]] LagProducts products() const {
    const auto lags = static_cast<std::size_t>(windows_.length);
    return {fourier_.signal(stimulus_, lags), fourier_.signal(after_, lags),
            fourier_.signal(before_, lags)};
  }

 private:
  /// The weight rises by 1 at step `rise` and after every interval, `count` times in all.
  void transform_weighted(const std::vector<Complex>& packed, Step rise, Step count,
                          std::vector<Complex>& out) {
    Step weight = 0;
    for (Step t = 0; t < std::ssize(packed); ++t) {
      if (t == rise && weight < count) {
        ++weight;
        rise += windows_.interval;
      }
      weighted_[t] = packed[t] * static_cast<double>(weight);
    }
    fourier_.transform(weighted_, out);
  }

  const Fourier& fourier_;
  Windows windows_;
  std::vector<Complex> weighted_, plain_, begun_, ended_;
  std::vector<Complex> stimulus_, after_, before_;
};

}  // namespace

LagProducts sum_lag_products(const PairedRecord& record, const Windows& windows,
                             Normaliser stimulus, Normaliser response) {
  // One window's length of zeros keeps the correlations from wrapping round.
  const Step longest = std::max<Step>(8 * windows.length, 4096);
  const Fourier fourier(std::min(windows.span(windows.count) + windows.length, longest));
  const Step group =
      (static_cast<Step>(fourier.size()) - 2 * windows.length) / windows.interval + 1;

  GroupSums sums(fourier, windows);
  std::vector<double> s;
  std::vector<double> r;
  std::vector<Complex> packed(fourier.size());
  for (int trial = 0; trial < record.trials; ++trial) {
    for (Step done = 0; done < windows.count; done += group) {
      const Step count = std::min(group, windows.count - done);
      s.resize(windows.span(count));
      r.resize(s.size());
      record.read(trial, windows.first + done * windows.interval, s, r);
      for (std::size_t t = 0; t < s.size(); ++t) packed[t] = {stimulus(s[t]), response(r[t])};
      std::fill(packed.begin() + std::ssize(s), packed.end(), Complex{});
      sums.add(packed, count);
    }
  }
  return sums.products();
}

}  // namespace retina
