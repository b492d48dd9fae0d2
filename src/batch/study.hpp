#pragma once

#include <functional>

#include "run/experiment.hpp"
#include "script/overrides.hpp"

namespace retina {

/// What all the runs of a sweep or a fit share.
struct Study {
  SourceText script;
  Overrides overrides;
  RunOptions options;  ///< Its folder is the study's own.
  bool draws = true;
  /// Each is called by one thread at a time.
  std::function<void(const Diagnostic&)> report;
  std::function<void(double share)> show_progress;

  [[nodiscard]] bool is_stopped() const { return options.stop != nullptr && *options.stop; }
};

/// Throws InputError if the model reads frames that come only once.
void check_repeatable(const Model& model);

/// The first error of a fault, as one line.
std::string first_error(const std::exception& fault);

}  // namespace retina
