#include "analysis/linear_nonlinear.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

#include "core/memory.hpp"
#include "core/random.hpp"
#include "support/catch.hpp"

using namespace retina;

namespace {

using Trace = std::vector<double>;

struct Trials {
  std::vector<Trace> stimulus;
  std::vector<Trace> response;

  [[nodiscard]] PairedRecord record() const {
    return {static_cast<int>(stimulus.size()), std::ssize(stimulus[0]),
            [this](int trial, Step first, std::span<double> s, std::span<double> r) {
              for (std::size_t i = 0; i < s.size(); ++i) {
                s[i] = stimulus.at(trial).at(first + i);
                r[i] = response.at(trial).at(first + i);
              }
            }};
  }
};

double mean(const Trace& x) {
  return std::accumulate(x.begin(), x.end(), 0.0) / static_cast<double>(x.size());
}

double covariance(const Trace& x, const Trace& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0) / static_cast<double>(x.size()) -
         mean(x) * mean(y);
}

double correlation(const Trace& x, const Trace& y) {
  return covariance(x, y) / std::sqrt(covariance(x, x) * covariance(y, y));
}

double convolve(const Trace& filter, const Trace& stimulus, double centre, Step t) {
  double sum = 0;
  for (Step k = 0; k < std::ssize(filter) && k <= t; ++k) {
    sum += filter[k] * (stimulus[t - k] - centre) / 255;
  }
  return sum;
}

/// A biphasic filter of unit norm, which keeps the variance of white noise.
Trace known_filter() {
  Trace filter(40);
  for (int k = 0; k < 40; ++k) filter[k] = std::sin(k / 5.0) * k * std::exp(-k / 5.0);
  const double norm =
      std::sqrt(std::inner_product(filter.begin(), filter.end(), filter.begin(), 0.0));
  for (double& weight : filter) weight /= norm;
  return filter;
}

double known_nonlinearity(double g) { return -60 + 20 / (1 + std::exp(-15 * g + 0.5)); }

/// The known model's response to noise of deviation 0.1 that is drawn anew every `hold` steps.
Trials known_model(int trials, Step steps, int hold = 1) {
  const RandomStream noise(1, "noise");
  const Trace filter = known_filter();
  Trials data{std::vector(trials, Trace(steps)), std::vector(trials, Trace(steps))};
  for (int trial = 0; trial < trials; ++trial) {
    for (Step t = 0; t < steps; ++t) {
      data.stimulus[trial][t] = 127.5 + 25.5 * noise.at(trial, 0, t / hold).normal();
      data.response[trial][t] =
          known_nonlinearity(convolve(filter, data.stimulus[trial], 127.5, t));
    }
  }
  return data;
}

Trace pooled(const std::vector<Trace>& traces, Step first, Step end) {
  Trace all;
  for (const Trace& x : traces) all.insert(all.end(), x.begin() + first, x.begin() + end);
  return all;
}

/// The unscaled filter from the definition: one transform per window, padded as the analysis pads.
Trace direct_filter(const Trials& data, const std::vector<Step>& starts, int segment, double mean_s,
                    double mean_r) {
  const auto size = static_cast<int>(round_up(2 * segment, 32));
  const auto wave = [&](int n) { return std::polar(1.0, 2 * std::numbers::pi * n / size); };
  std::vector<std::complex<double>> cross(size);
  Trace power(size);
  for (std::size_t trial = 0; trial < data.stimulus.size(); ++trial) {
    for (const Step first : starts) {
      for (int f = 0; f < size; ++f) {
        std::complex<double> s;
        std::complex<double> r;
        for (int t = 0; t < segment; ++t) {
          const auto turn = wave(-f * t);
          s += (data.stimulus[trial][first + t] - mean_s) * turn;
          r += (data.response[trial][first + t] - mean_r) * turn;
        }
        cross[f] += std::conj(s) * r;
        power[f] += std::norm(s);
      }
    }
  }
  const double floor = 0.05 * mean(power);
  Trace filter(segment);
  for (int k = 0; k < segment; ++k) {
    for (int f = 0; f < size; ++f) {
      filter[k] += (cross[f] * wave(f * k)).real() / (power[f] + floor * floor / power[f]);
    }
  }
  return filter;
}

LinearNonlinear direct_analysis(const Trials& data, const LinearNonlinearSettings& settings) {
  const Step steps = std::ssize(data.stimulus[0]);
  const Step stop = std::min(settings.stop, steps);
  std::vector<Step> starts;
  for (Step t = settings.start; t < stop && t + settings.segment <= steps; t += settings.interval) {
    starts.push_back(t);
  }
  const Step end = std::max(stop, starts.back() + settings.segment);
  const double mean_s = mean(pooled(data.stimulus, settings.start, end));
  LinearNonlinear result{direct_filter(data, starts, static_cast<int>(settings.segment), mean_s,
                                       mean(pooled(data.response, settings.start, end)))};
  Trace g;
  for (const Trace& stimulus : data.stimulus) {
    for (Step t = settings.start; t < stop; ++t) {
      g.push_back(convolve(result.filter, stimulus, mean_s, t));
    }
  }
  const Trace s = pooled(data.stimulus, settings.start, stop);
  const Trace r = pooled(data.response, settings.start, stop);
  const double scale = std::sqrt(covariance(s, s) / covariance(g, g)) / 255;
  for (double& weight : result.filter) weight *= scale;

  const auto [low, high] = std::ranges::minmax(g);
  const double width = (high - low) / settings.bins;
  std::vector<Trace> bins(settings.bins);
  for (std::size_t t = 0; t < g.size(); ++t) {
    bins[std::min(static_cast<int>((g[t] - low) / width), settings.bins - 1)].push_back(r[t]);
  }
  for (int bin = 0; bin < settings.bins; ++bin) {
    if (bins[bin].empty()) continue;
    result.bin_centres.push_back((low + (bin + 0.5) * width) * scale);
    result.mean_responses.push_back(mean(bins[bin]));
  }
  return result;
}

double largest_difference(const Trace& a, const Trace& b) {
  REQUIRE(a.size() == b.size());
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    REQUIRE(std::isfinite(a[i]));
    largest = std::max(largest, std::abs(a[i] - b[i]));
  }
  return largest;
}

}  // namespace

TEST_CASE("LN analysis equals its definition, evaluated window by window") {
  // Windows that overlap, leave gaps, pass the stop, meet the record's end or fill several blocks.
  const auto settings = GENERATE(
      LinearNonlinearSettings{.segment = 16, .interval = 1, .start = 0, .stop = 150},
      LinearNonlinearSettings{.segment = 20, .interval = 3, .start = 7, .stop = 300, .bins = 200},
      LinearNonlinearSettings{.segment = 12, .interval = 5, .start = 8800},
      LinearNonlinearSettings{.segment = 8, .interval = 7, .start = 100},
      LinearNonlinearSettings{.segment = 10, .interval = 37, .start = 3, .stop = 8500});
  const Trials data = known_model(3, 9000);
  const LinearNonlinear got = analyse_linear_nonlinear(data.record(), settings);
  const LinearNonlinear want = direct_analysis(data, settings);
  CHECK(largest_difference(got.filter, want.filter) < 1e-9);
  CHECK(largest_difference(got.bin_centres, want.bin_centres) < 1e-9);
  CHECK(largest_difference(got.mean_responses, want.mean_responses) < 1e-9);
}

TEST_CASE("a known filter and nonlinearity are recovered") {
  // The longer record is too long to be kept in memory between passes.
  const Trials data = known_model(GENERATE(6, 15), 10'000);
  const auto result = analyse_linear_nonlinear(data.record(), {.segment = 397, .lags = 40});
  CHECK(result.note.empty());
  CHECK(correlation(result.filter, known_filter()) > 0.999);
  CHECK(largest_difference(result.filter, known_filter()) < 0.01);
  REQUIRE(result.bin_centres.size() > 30);
  for (std::size_t i = 0; i < result.bin_centres.size(); ++i) {
    CHECK(std::abs(result.mean_responses[i] - known_nonlinearity(result.bin_centres[i])) < 0.3);
  }
}

TEST_CASE("noise held for several steps still gives the filter") {
  const int hold = GENERATE(2, 4, 5);
  const Step interval = GENERATE(1, 20);
  const Trials data = known_model(4, 10'000, hold);
  const auto result =
      analyse_linear_nonlinear(data.record(), {.segment = 400, .interval = interval, .lags = 40});
  CHECK(correlation(result.filter, known_filter()) > 0.99);
}

TEST_CASE("the response's unit does not change the filter") {
  Trials data = known_model(1, 2000);
  const Trace before = analyse_linear_nonlinear(data.record(), {.segment = 100}).filter;
  for (double& value : data.response[0]) value *= 1e-14;
  const Trace after = analyse_linear_nonlinear(data.record(), {.segment = 100}).filter;
  CHECK(largest_difference(before, after) < 1e-9);
}

TEST_CASE("an impossible LN analysis gives a note and no numbers") {
  Trials data = known_model(2, 300);
  const auto note = [&](const LinearNonlinearSettings& settings) {
    const LinearNonlinear result = analyse_linear_nonlinear(data.record(), settings);
    CHECK(result.filter.empty());
    CHECK(result.bin_centres.empty());
    return result.note;
  };
  CHECK(note({.segment = 301}).starts_with("no window"));
  CHECK(note({.segment = 50, .start = 251}).starts_with("no window"));
  CHECK(note({.segment = 50, .start = 20, .stop = 20}).starts_with("no window"));
  data.response[1][100] = std::nan("");
  CHECK(note({.segment = 50}).ends_with("not finite"));
  data.response.assign(2, Trace(300, 0.1));
  CHECK(note({.segment = 50}) == "the response is constant");
  data.stimulus.assign(2, Trace(300, 0));
  CHECK(note({.segment = 50}) == "the stimulus is constant");
}
