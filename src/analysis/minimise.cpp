#include "analysis/minimise.hpp"

#include <nlopt.h>

#include <cmath>
#include <memory>

namespace retina {
namespace {

class Minimiser {
 public:
  explicit Minimiser(const Search& search) : search_(search), best_(search.dimensions, 0.5) {}

  bool run() {
    nlopt_srand(search_.seed);
    descend(NLOPT_GN_CRS2_LM, "global", 0.5, 1e-3, 0);
    for (double step = 0.05; search_.spent() < 1 && std::isfinite(least_);
         step = std::max(step / 4, 1e-3)) {
      const double before = least_;
      descend(NLOPT_LN_BOBYQA, "local", 1, 1e-9, step);
      descend(NLOPT_LN_NELDERMEAD, "local", 1, 1e-8, step / 10);
      if (search_.spent() < 1 && (least_ >= before * (1 - 1e-6) || least_ < 1e-14)) return true;
    }
    return false;
  }

 private:
  void descend(nlopt_algorithm method, const char* stage, double until, double tolerance,
               double step) {
    if (search_.spent() >= until) return;
    const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> options(
        nlopt_create(method, best_.size()), nlopt_destroy);
    running_ = options.get();
    stage_ = stage;
    until_ = until;
    nlopt_set_min_objective(running_, cost, this);
    nlopt_set_lower_bounds1(running_, 0);
    nlopt_set_upper_bounds1(running_, 1);
    nlopt_set_xtol_abs1(running_, tolerance);
    if (step > 0) nlopt_set_initial_step1(running_, step);
    if (method == NLOPT_LN_NELDERMEAD) nlopt_set_maxeval(running_, 25 * search_.dimensions);
    std::vector<double> point = best_;
    double reached = 0;
    nlopt_optimize(running_, point.data(), &reached);
  }

  static double cost(unsigned count, const double* point, double* /*gradient*/, void* data) {
    Minimiser& self = *static_cast<Minimiser*>(data);
    const std::vector<double> at(point, point + count);
    const double value =
        self.search_.spent() < self.until_ ? self.search_.cost(at, self.stage_) : HUGE_VAL;
    if (self.search_.spent() >= self.until_) nlopt_force_stop(self.running_);
    if (value < self.least_) {
      self.least_ = value;
      self.best_ = at;
    }
    constexpr double ceiling = 1e30;  // The methods need a finite number.
    return value < ceiling ? value : ceiling;
  }

  const Search& search_;
  std::vector<double> best_;
  double least_ = HUGE_VAL;
  nlopt_opt running_ = nullptr;
  const char* stage_ = "";
  double until_ = 1;
};

}  // namespace

bool minimise(const Search& search) { return Minimiser(search).run(); }

}  // namespace retina
