#pragma once

#include "batch/fit_problem.hpp"

namespace retina {

struct FitRequest {
  std::vector<std::string> free;     ///< NAME=LOW:HIGH
  std::vector<std::string> targets;  ///< TITLE=FILE
  std::optional<std::int64_t> evaluations;
  std::optional<double> seconds;
};

struct FitOutcome {
  std::vector<std::pair<std::string, double>>
      values;  ///< Empty if it was stopped before the first.
  double error = 0;
  std::int64_t evaluations = 0;
  std::string ended_by;
};

/// Searches, and writes fit.json, fitted.py, history.csv and fit.png. The first two follow the best
/// point as it goes. Throws InputError.
FitOutcome run_fit(const Study& study, const FitRequest& request);

}  // namespace retina
