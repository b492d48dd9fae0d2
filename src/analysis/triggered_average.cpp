#include "analysis/triggered_average.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace retina {
namespace {

constexpr std::size_t frames_at_once = 4;
using Planes = std::array<const double*, frames_at_once>;

void add_weighted(const Planes& planes, const std::array<double, frames_at_once>& weights,
                  std::span<double> sum) {
  if (std::ranges::count(weights, 0) == frames_at_once) return;
  const auto [a, b, c, d] = weights;
  const double* const first = planes[0];
  const double* const second = planes[1];
  const double* const third = planes[2];
  const double* const fourth = planes[3];
  for (std::size_t i = 0; i < sum.size(); ++i)
    sum[i] += (a * first[i] + b * second[i]) + (c * third[i] + d * fourth[i]);
}

}  // namespace

TriggeredAverage::TriggeredAverage(std::size_t pixels, int taps, Step spacing)
    : pixels_(pixels),
      spacing_(spacing),
      frame_at_tap_(taps),
      sums_(taps * pixels),
      stimulus_sum_(pixels) {}

void TriggeredAverage::add_stimulus(Step first, Step stride, std::span<const double> frames) {
  for (Step step = first; !frames.empty(); frames = frames.subspan(pixels_), step += stride) {
    const std::span<const double> frame = frames.first(pixels_);
    if (!frames_.empty() &&
        std::memcmp(frame.data(), frames_.back().pixels.data(), frame.size_bytes()) == 0)
      continue;
    frames_.push_back(
        {step, {frame.begin(), frame.end()}, std::vector<double>(frame_at_tap_.size())});
  }
}

void TriggeredAverage::add_response(Step first, std::span<const double> values) {
  const Step end = first + std::ssize(values);
  for (std::size_t tap = 0; tap < frame_at_tap_.size(); ++tap) {
    const Step lag = static_cast<Step>(tap) * spacing_;
    auto frame = frames_.begin() + static_cast<std::ptrdiff_t>(frame_at_tap_[tap]);
    for (Step step = first;; ++frame) {
      const Step until =
          frame + 1 == frames_.end() ? end : std::clamp(frame[1].first + lag, step, end);
      if (tap == 0) frame->steps += static_cast<double>(until - step);
      double weight = frame->weights[tap];
      for (; step < until; ++step) weight += values[step - first];
      frame->weights[tap] = weight;
      if (step == end) break;
    }
    frame_at_tap_[tap] = frame - frames_.begin();
  }
  steps_ += static_cast<double>(values.size());
  for (const double value : values) response_sum_ += value;
  retire(frame_at_tap_.back() / frames_at_once * frames_at_once);
}

void TriggeredAverage::retire(std::size_t count) {
  for (std::size_t done = 0; done < count; done += frames_at_once) {
    const std::size_t present = std::min(frames_at_once, count - done);
    Planes planes;
    planes.fill(frames_[0].pixels.data());
    std::array<double, frames_at_once> weights{};
    for (std::size_t i = 0; i < present; ++i) {
      planes[i] = frames_[i].pixels.data();
      weights[i] = frames_[i].steps;
    }
    add_weighted(planes, weights, stimulus_sum_);
    for (std::size_t tap = 0; tap < frame_at_tap_.size(); ++tap) {
      for (std::size_t i = 0; i < present; ++i) weights[i] = frames_[i].weights[tap];
      add_weighted(planes, weights, std::span(sums_).subspan(tap * pixels_, pixels_));
    }
    frames_.erase(frames_.begin(), frames_.begin() + static_cast<std::ptrdiff_t>(present));
  }
  for (std::size_t& index : frame_at_tap_) index -= std::min(index, count);
}

void TriggeredAverage::end_trial() { retire(frames_.size()); }

std::vector<double> TriggeredAverage::sums(bool centred) const {
  TriggeredAverage all = *this;
  all.end_trial();
  for (std::size_t i = 0; centred && steps_ > 0 && i < sums_.size(); ++i)
    all.sums_[i] -= response_sum_ * all.stimulus_sum_[i % pixels_] / steps_;
  return std::move(all.sums_);
}

}  // namespace retina
