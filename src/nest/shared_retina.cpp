#include "shared_retina.hpp"

#include <cmath>
#include <deque>
#include <mutex>

#include "retina/retina.hpp"

namespace retina {
namespace {

class WindowedRetina final : public SharedRetina {
 public:
  /// It runs on whichever of NEST's threads asks first.
  explicit WindowedRetina(const char* file)
      : retina_(file, {.layers = std::vector<std::string>(), .threads = 1}) {}

  [[nodiscard]] std::size_t ports() const override { return retina_.output_size(); }

  void read(std::size_t port, long first, double resolution_ms, std::span<double> values) override {
    const std::scoped_lock lock(mutex_);
    const long oldest = step_holding(first, resolution_ms);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const long step = step_holding(first + static_cast<long>(i), resolution_ms);
      while (steps_ <= step) advance(oldest);
      values[i] = window_.at(window_.size() - (steps_ - step))[port];
    }
  }

 private:
  /// Forgives the rounding in a quotient such as 0.3 / 0.1.
  [[nodiscard]] long step_holding(long nest_step, double resolution_ms) const {
    const double ratio = static_cast<double>(nest_step) * resolution_ms / retina_.step_ms();
    return static_cast<long>(std::floor(ratio + 1e-9 + ratio * 1e-15));
  }

  void advance(long oldest_wanted) {
    retina_.step();
    retina_.take_results();  // Nothing reads its multimeters here, and they would grow.
    window_.push_back(retina_.output());
    ++steps_;
    while (!window_.empty() && steps_ - std::ssize(window_) < oldest_wanted) window_.pop_front();
  }

  std::mutex mutex_;
  Retina retina_;
  long steps_ = 0;
  std::deque<std::vector<double>> window_;  ///< The outputs of the latest steps.
};

}  // namespace

std::shared_ptr<SharedRetina> SharedRetina::of_file(const char* file) {
  static std::mutex mutex;
  static std::map<std::filesystem::path, std::weak_ptr<SharedRetina>> open;
  const std::scoped_lock lock(mutex);
  std::weak_ptr<SharedRetina>& entry = open[std::filesystem::absolute(file).lexically_normal()];
  std::shared_ptr<SharedRetina> retina = entry.lock();
  if (!retina) entry = retina = std::make_shared<WindowedRetina>(file);
  return retina;
}

}  // namespace retina
