#include "figures/envelope.hpp"

namespace retina {
namespace {

constexpr Step most_buckets = 4096;
constexpr double missing = std::numeric_limits<double>::quiet_NaN();

}  // namespace

void Envelope::Bucket::add(double value) {
  if (!std::isfinite(value)) return;
  if (std::isnan(earlier)) earlier = later = value;
  const double low = std::min(earlier, later);
  const double high = std::max(earlier, later);
  if (value < low) *this = {high, value};
  if (value > high) *this = {low, value};
}

void Envelope::halve() {
  for (std::size_t i = 0; i < buckets_.size() / 2; ++i) {
    Bucket merged = buckets_[2 * i];
    merged.add(buckets_[2 * i + 1].earlier);
    merged.add(buckets_[2 * i + 1].later);
    buckets_[i] = merged;
  }
  buckets_.resize(buckets_.size() / 2);
  bucket_length_ *= 2;
}

void Envelope::add(std::span<const double> values) {
  for (const double value : values) {
    if (samples_ == std::ssize(buckets_) * bucket_length_) {
      if (std::ssize(buckets_) == most_buckets) halve();
      buckets_.push_back({missing, missing});
    }
    buckets_.back().add(value);
    ++samples_;
  }
}

Curve Envelope::curve(double first_x, double x_step) const {
  Curve result;
  const auto put = [&](Step sample, double value) {
    result.x.push_back(first_x + static_cast<double>(sample) * x_step);
    result.y.push_back(value);
  };
  Step first = 0;
  for (const Bucket& bucket : buckets_) {
    const Step last = std::min(first + bucket_length_, samples_) - 1;
    put(first, bucket.earlier);
    if (last > first) put(last, bucket.later);
    first = last + 1;
  }
  return result;
}

}  // namespace retina
