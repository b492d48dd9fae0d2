#include "analysis/linear_nonlinear.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "analysis/fourier.hpp"
#include "analysis/lag_products.hpp"

namespace retina {
namespace {

constexpr double stimulus_unit = 255;

/// Mean, variance and range. Sums run from the first value, so a large offset costs no digits.
class Moments {
 public:
  void add(std::span<const double> values) {
    if (count_ == 0) origin_ = low_ = high_ = values.front();
    double sum = 0;
    double squares = 0;
    double low = low_;
    double high = high_;
    for (const double value : values) {
      sum += value - origin_;
      squares += (value - origin_) * (value - origin_);
      low = std::min(low, value);
      high = std::max(high, value);
    }
    count_ += static_cast<double>(values.size());
    sum_ += sum;
    squares_ += squares;
    low_ = low;
    high_ = high;
  }

  [[nodiscard]] double mean() const { return origin_ + sum_ / count_; }
  [[nodiscard]] double variance() const { return (squares_ - sum_ * sum_ / count_) / count_; }
  [[nodiscard]] double low() const { return low_; }
  [[nodiscard]] double range() const { return high_ - low_; }
  [[nodiscard]] bool finite() const { return std::isfinite(sum_); }

  /// True also where only rounding moves the signal.
  [[nodiscard]] bool constant() const {
    return range() <= 1e-13 * std::abs(origin_) + std::numeric_limits<double>::min();
  }

  [[nodiscard]] Normaliser normaliser() const { return {mean(), 1 / range()}; }

 private:
  double count_ = 0, origin_ = 0, sum_ = 0, squares_ = 0, low_ = 0, high_ = 0;
};

struct PairedMoments {
  Moments stimulus;
  Moments response;

  /// Takes in the steps first <= t < end of every trial.
  void add(const PairedRecord& record, Step first, Step end) {
    constexpr Step block = 8192;
    std::vector<double> s;
    std::vector<double> r;
    for (int trial = 0; trial < record.trials; ++trial) {
      for (Step t = first; t < end; t += block) {
        s.resize(std::min(block, end - t));
        r.resize(s.size());
        record.read(trial, t, s, r);
        stimulus.add(s);
        response.add(r);
      }
    }
  }
};

/// The transform of a sequence given at lags 0, 1, ... and at lags 0, -1, ...
std::vector<Complex> two_sided_spectrum(const Fourier& fourier, std::vector<double> forward,
                                        const std::vector<double>& backward) {
  forward.resize(fourier.size());
  std::copy(backward.begin() + 1, backward.end(), forward.rbegin());
  return fourier.spectrum(forward);
}

/// The causal part of cross spectrum / power spectrum, in arbitrary units.
std::vector<double> solve_filter(const LagProducts& products, double power_floor) {
  const std::size_t lags = products.stimulus.size();
  const Fourier fourier(2 * lags);
  const auto power = two_sided_spectrum(fourier, products.stimulus, products.stimulus);
  auto ratio = two_sided_spectrum(fourier, products.response_after, products.response_before);
  const double floor = power_floor * products.stimulus[0];
  for (std::size_t f = 0; f < ratio.size(); ++f) {
    const double p = power[f].real();
    ratio[f] *= p / (p * p + floor * floor);
  }
  return fourier.signal(ratio, lags);
}

/// Convolves each trial's stimulus with a filter, block by block. Before step 0, s is 0.
class Prediction {
 public:
  Prediction(const PairedRecord& record, Step start, Step stop, Normaliser stimulus,
             const std::vector<double>& filter)
      : record_(record),
        start_(start),
        stop_(stop),
        history_(std::ssize(filter) - 1),
        stimulus_(stimulus),
        fourier_(std::min(stop - start + history_, std::max<Step>(8 * history_, 4096))),
        gains_(fourier_.spectrum(filter)),
        packed_(fourier_.size()) {
    for (Complex& gain : gains_) gain = std::conj(gain) / static_cast<double>(fourier_.size());
  }

  using Visitor = std::function<void(std::span<const double> g, std::span<const double> response)>;

  /// A short record is convolved once and remembered; a long one anew on every call.
  void for_each_block(const Visitor& visit) {
    constexpr Step most_remembered = 1 << 17;
    if (stop_ - start_ > most_remembered / record_.trials) return compute(visit);
    if (remembered_g_.empty()) {
      remembered_g_.reserve((stop_ - start_) * record_.trials);
      remembered_response_.reserve(remembered_g_.capacity());
      compute([this](std::span<const double> g, std::span<const double> response) {
        remembered_g_.insert(remembered_g_.end(), g.begin(), g.end());
        remembered_response_.insert(remembered_response_.end(), response.begin(), response.end());
      });
    }
    visit(remembered_g_, remembered_response_);
  }

 private:
  void compute(const Visitor& visit) {
    const Step length = static_cast<Step>(fourier_.size()) - history_;
    std::size_t waiting = 0;
    for (int trial = 0; trial < record_.trials; ++trial) {
      for (Step t = start_; t < stop_; t += length) {
        load(blocks_[waiting++], trial, t, std::min(length, stop_ - t));
        if (waiting == blocks_.size()) convolve(std::exchange(waiting, 0), visit);
      }
    }
    if (waiting > 0) convolve(waiting, visit);
  }

  /// `history_` steps, then the `count` steps to predict, then padding.
  struct Block {
    std::vector<double> signal;
    std::vector<double> response;
    Step count = 0;
  };

  void load(Block& block, int trial, Step first, Step count) const {
    const Step missing = std::max<Step>(history_ - first, 0);
    const Step present = history_ + count - missing;
    block.count = count;
    block.signal.assign(fourier_.size(), 0);
    block.response.resize(fourier_.size());
    const auto signal = std::span(block.signal).subspan(missing, present);
    record_.read(trial, first - history_ + missing, signal,
                 std::span(block.response).subspan(missing, present));
    std::ranges::transform(signal, signal.begin(), stimulus_);
  }

  /// The filter is real, so two blocks share a transform as its real and imaginary parts.
  void convolve(std::size_t filled, const Visitor& visit) {
    const std::size_t size = fourier_.size();
    for (std::size_t t = 0; t < size; ++t) {
      packed_[t] = {blocks_[0].signal[t], filled > 1 ? blocks_[1].signal[t] : 0};
    }
    fourier_.transform(packed_, spectrum_);
    // Conjugating before and after makes the second transform an inverse.
    for (std::size_t f = 0; f < size; ++f) spectrum_[f] = conj_times(spectrum_[f], gains_[f]);
    fourier_.transform(spectrum_, packed_);
    for (std::size_t i = 0; i < filled; ++i) {
      Block& block = blocks_[i];
      for (std::size_t t = 0; t < size; ++t) {
        block.signal[t] = i == 0 ? packed_[t].real() : -packed_[t].imag();
      }
      visit(std::span(block.signal).subspan(history_, block.count),
            std::span(block.response).subspan(history_, block.count));
    }
  }

  const PairedRecord& record_;
  Step start_, stop_, history_;
  Normaliser stimulus_;
  Fourier fourier_;
  std::vector<Complex> gains_, packed_, spectrum_;
  std::array<Block, 2> blocks_;
  std::vector<double> remembered_g_, remembered_response_;
};

/// The mean response in equal bins of the prediction, whose range is in `extent`.
LinearNonlinear bin_responses(Prediction& prediction, const Moments& extent, int bins,
                              double mean_response) {
  std::vector<double> sums(bins);
  std::vector<double> counts(bins);
  const double low = extent.low();
  const double bins_per_unit = bins / extent.range();
  prediction.for_each_block([&](std::span<const double> g, std::span<const double> response) {
    for (std::size_t t = 0; t < g.size(); ++t) {
      const int bin = std::clamp(static_cast<int>((g[t] - low) * bins_per_unit), 0, bins - 1);
      sums[bin] += response[t] - mean_response;
      ++counts[bin];
    }
  });

  LinearNonlinear result;
  for (int bin = 0; bin < bins; ++bin) {
    if (counts[bin] == 0) continue;
    result.bin_centres.push_back(low + (bin + 0.5) / bins_per_unit);
    result.mean_responses.push_back(mean_response + sums[bin] / counts[bin]);
  }
  return result;
}

}  // namespace

LinearNonlinear analyse_linear_nonlinear(const PairedRecord& record,
                                         const LinearNonlinearSettings& settings) {
  if (std::min<Step>({settings.segment, settings.interval, settings.lags, settings.bins}) < 1 ||
      settings.start < 0) {
    throw std::invalid_argument("LN analysis: a count is below 1, or the start below 0");
  }
  const Step start = settings.start;
  const Step stop = std::min(settings.stop, record.steps);
  const Step last_start = std::min(stop - 1, record.steps - settings.segment);
  if (record.trials < 1 || last_start < start) {
    return {.note = "no window of one segment fits between the start and the end of the record"};
  }
  const Windows windows{start, settings.segment, settings.interval,
                        (last_start - start) / settings.interval + 1};

  // The means also cover the steps by which the last windows pass `stop`.
  PairedMoments inside;
  inside.add(record, start, stop);
  PairedMoments all = inside;
  all.add(record, stop, start + windows.span(windows.count));
  if (!all.stimulus.finite() || !all.response.finite()) {
    return {.note = "the record holds values that are not finite"};
  }
  if (inside.stimulus.constant()) return {.note = "the stimulus is constant"};
  if (inside.response.constant()) return {.note = "the response is constant"};

  std::vector<double> filter = solve_filter(
      sum_lag_products(record, windows, all.stimulus.normaliser(), all.response.normaliser()),
      settings.power_floor);
  Prediction prediction(record, start, stop, {all.stimulus.mean(), 1 / stimulus_unit}, filter);
  Moments g;
  prediction.for_each_block([&](auto values, auto /*response*/) { g.add(values); });
  if (!g.finite() || g.constant()) {
    return {.note = "the response does not follow the stimulus inside the windows"};
  }

  LinearNonlinear result = bin_responses(prediction, g, settings.bins, all.response.mean());
  const double scale = std::sqrt(inside.stimulus.variance() / g.variance()) / stimulus_unit;
  filter.resize(std::min(settings.lags, settings.segment));
  for (double& weight : filter) weight *= scale;
  for (double& centre : result.bin_centres) centre *= scale;
  result.filter = std::move(filter);
  return result;
}

}  // namespace retina
