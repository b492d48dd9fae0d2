#pragma once

#include <set>

#include "batch/study.hpp"
#include "core/polyline.hpp"

namespace retina {

struct FreeParameter {
  std::string name;
  double low;
  double high;
  bool is_logarithmic;

  /// From NAME=LOW:HIGH or NAME=log:LOW:HIGH. Throws InputError.
  static FreeParameter parse(const std::string& text);
  /// From 0 for `low` to 1 for `high`.
  [[nodiscard]] double at(double share) const;
};

/// A recording that a multimeter is to match.
struct Target {
  std::string title;
  std::string file;
  Polyline data;        ///< Without x, a value for each of the multimeter's rows.
  std::string heading;  ///< Of the file's x.
  std::string axis_label;

  /// From TITLE=FILE. Throws InputError.
  static Target parse(const std::string& text);
};

/// How the model does at one point.
struct Evaluation {
  std::vector<double> values;  ///< By free parameter.
  double error = HUGE_VAL;  ///< The mean, over the targets, of the unexplained share of variance.
  std::vector<double> rms_errors;  ///< By target.
  std::vector<Polyline> traces;    ///< By target; the mean of the trials.
};

/// A model with some free parameters, and the data that it should give.
class FitProblem {
 public:
  /// Tries the middle of the ranges, and throws InputError if the request is at fault.
  FitProblem(const Study& study, const std::vector<std::string>& free,
             const std::vector<std::string>& targets);

  [[nodiscard]] const std::vector<FreeParameter>& free() const { return free_; }
  [[nodiscard]] const std::vector<Target>& targets() const { return targets_; }

  /// Throws InputError if the model fails there. The error stays infinite if the study is stopped.
  [[nodiscard]] Evaluation evaluate(const std::vector<double>& values) const;

  /// As a script would have to describe it, without the command line.
  [[nodiscard]] Model model_at(const std::vector<double>& values) const;

  /// Reports the script's warnings at this point, but for those that were reported before.
  void remark_on(const std::vector<double>& values);

 private:
  void report(Diagnostics& diagnostics);
  Model read_model(const std::vector<double>& values, Diagnostics& diagnostics) const;
  Model read_model_of_targets(const std::vector<double>& values, Diagnostics& diagnostics) const;
  void align(Target& target, Recorder& recorder, Step steps, Diagnostics& diagnostics);

  const Study& study_;
  std::vector<FreeParameter> free_;
  std::vector<Target> targets_;
  std::vector<double> variances_;
  Step steps_ = 0;
  std::set<std::pair<int, std::string>> reported_;  ///< Lines and messages.
};

}  // namespace retina
