#include "batch/fit.hpp"

#include <fmt/core.h>

#include <chrono>

#include "analysis/minimise.hpp"
#include "batch/json_file.hpp"
#include "core/text.hpp"
#include "core/text_file.hpp"
#include "figures/plot.hpp"
#include "figures/png.hpp"
#include "figures/ticks.hpp"
#include "run/manifest.hpp"
#include "script/printing.hpp"
#include "virtualretina/configuration.hpp"

namespace retina {
namespace {

constexpr std::int64_t evaluations_per_parameter = 500;

std::vector<std::filesystem::path> files_to_keep(const Study& study, const FitProblem& problem) {
  std::vector<std::filesystem::path> files{study.script.name};
  for (const Target& target : problem.targets()) files.emplace_back(target.file);
  return files;
}

class Fit {
 public:
  Fit(const Study& study, const FitRequest& request)
      : study_(study),
        problem_(study, request.free, request.targets),
        most_evaluations_(request.evaluations.value_or(
            request.seconds ? never : evaluations_per_parameter * std::ssize(request.free))),
        most_seconds_(request.seconds.value_or(HUGE_VAL)),
        folder_(study.options.folder, Reach::results_folder, files_to_keep(study, problem_)),
        history_(folder_.path() / "history.csv", history_header()) {
    for (const char* name : {"fit.json", "fitted.py", "history.csv", "fit.png"})
      folder_.claim_named_by_user(folder_.path() / name);
  }

  FitOutcome run() {
    folder_.open();
    const bool converged =
        minimise({static_cast<int>(problem_.free().size()), study_.options.engine.seed,
                  std::bind_front(&Fit::cost, this), [this] { return spent(); }});
    FitOutcome outcome{.error = best_.error,
                       .evaluations = evaluations_,
                       .ended_by = converged ? "convergence" : "the limit on evaluations"};
    if (!converged && seconds() >= most_seconds_) outcome.ended_by = "the limit on time";
    if (study_.is_stopped() || fault_) outcome.ended_by = "an interruption";
    folder_.commit(history_);
    if (std::isfinite(best_.error)) {
      for (const FreeParameter& free : problem_.free())
        outcome.values.emplace_back(free.name, best_.values[outcome.values.size()]);
      save(outcome.ended_by, !study_.is_stopped() && !fault_);
      if (study_.draws) write_whole_file(folder_.path() / "fit.png", encode_png(figure()));
    }
    if (fault_) std::rethrow_exception(fault_);
    folder_.throw_if_failed();
    if (study_.is_stopped()) return outcome;
    if (outcome.values.empty())
      throw InputError("the model failed at every point that was tried: " + first_failure_);
    remark_on_result(converged);
    return outcome;
  }

 private:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  [[nodiscard]] double spent() const {
    if (study_.is_stopped() || fault_) return 1;
    return evaluations_ == 0 ? 0
                             : std::max(static_cast<double>(evaluations_) /
                                            static_cast<double>(most_evaluations_),
                                        seconds() / most_seconds_);
  }

  [[nodiscard]] std::string history_header() const {
    std::string header = "evaluation,stage,";
    for (const FreeParameter& free : problem_.free()) header += csv_text(free.name) + ",";
    return header + "error,best_error\n";
  }

  Evaluation attempt(const std::vector<double>& values) {
    try {
      return problem_.evaluate(values);
    } catch (const InputError& fault) {
      if (failures_++ == 0) first_failure_ = first_error(fault);
      return {values};
    }
  }

  double cost(const std::vector<double>& point, const char* stage) {
    try {
      std::vector<double> values(point.size());
      std::ranges::transform(problem_.free(), point, values.begin(), &FreeParameter::at);
      const Evaluation tried = attempt(values);
      if (study_.is_stopped()) return HUGE_VAL;
      if (tried.error < best_.error) best_ = tried;
      log(tried, stage);
      if (best_.error < saved_error_ && seconds() >= saved_at_ + 1)
        save("the search has not ended", false);
      study_.show_progress(std::min(spent(), 1.0));
      return tried.error;
    } catch (...) {
      fault_ = std::current_exception();
      return HUGE_VAL;
    }
  }

  void log(const Evaluation& tried, const char* stage) {
    std::string line = fmt::format("{},{}", ++evaluations_, stage);
    for (const double value : tried.values) line += fmt::format(",{}", value);
    for (const double error : {tried.error, best_.error})
      line += std::isfinite(error) ? fmt::format(",{}", error) : ",";
    history_.append(line + "\n");
  }

  void save(const std::string& ended_by, bool completed) {
    Json parameters = Json::array();
    ScriptWriter script;
    std::string values;
    for (std::size_t i = 0; i < problem_.free().size(); ++i) {
      const FreeParameter& free = problem_.free()[i];
      parameters.push_back({{"name", free.name},
                            {"value", best_.values[i]},
                            {"low", free.low},
                            {"high", free.high},
                            {"scale", free.is_logarithmic ? "log" : "lin"}});
      values += fmt::format("{}{} = {}", i > 0 ? ", " : "", free.name, best_.values[i]);
    }
    Json targets = Json::array();
    for (const Target& target : problem_.targets())
      targets.push_back({{"title", target.title},
                         {"file", target.file},
                         {"samples", target.data.x.size()},
                         {"rms_error", best_.rms_errors[targets.size()]}});
    script.comment(fmt::format("{}, fitted: {}", study_.script.name, values));
    print_model(problem_.model_at(best_.values), script);
    write_whole_file(folder_.path() / "fitted.py", script.text());
    write_whole_file(folder_.path() / "fit.json", text_of({{"format_version", study_format_version},
                                                           {"program_version", program_version()},
                                                           {"script", study_.script.name},
                                                           {"seed", study_.options.engine.seed},
                                                           {"completed", completed},
                                                           {"ended_by", ended_by},
                                                           {"evaluations", evaluations_},
                                                           {"error", best_.error},
                                                           {"parameters", parameters},
                                                           {"targets", targets}}));
    saved_error_ = best_.error;
    saved_at_ = seconds();
  }

  [[nodiscard]] Image figure() const {
    constexpr std::size_t most_markers = 300;
    std::vector<Image> plots;
    for (const Target& target : problem_.targets()) {
      const Polyline& model = best_.traces[plots.size()];
      plots.push_back(draw_plot(
          {target.title + ", rms error " + format_number(best_.rms_errors[plots.size()], 3),
           target.axis_label,
           target.title,
           {{target.data.x, target.data.y, "data",
             target.data.x.size() > most_markers ? CurveStyle::line : CurveStyle::markers},
            {model.x, model.y, "model"}}},
          {900, 400}));
    }
    return tile(plots, plots.size() > 3 ? 2 : 1);
  }

  /// What could make a reader trust a value too much.
  void remark_on_result(bool converged) {
    const auto warn = [&](const std::string& message) {
      study_.report({Severity::warning, {}, message});
    };
    if (failures_ > 0)
      warn(fmt::format("the model failed at {} of the points; at the first, {}", failures_,
                       first_failure_));
    problem_.remark_on(best_.values);
    if (best_.error >= 1)
      warn("the best point is no better than the data's mean, so the values mean little");
    constexpr double rounding_error = 1e-20;
    if (!converged && best_.error > rounding_error)
      warn("the search was still improving at its limit; raise --evaluations or --seconds");
    for (std::size_t i = 0; i < problem_.free().size(); ++i) {
      const FreeParameter& free = problem_.free()[i];
      std::vector<double> moved = best_.values;
      moved[i] = free.at(moved[i] < free.at(0.5) ? 0.75 : 0.25);
      if (std::abs(attempt(moved).error - best_.error) <= 1e-12 * best_.error) {
        warn(fmt::format("'{}' does not change the error, so its value means nothing", free.name));
      } else if (best_.values[i] <= free.at(1e-4) || best_.values[i] >= free.at(1 - 1e-4)) {
        warn(fmt::format("'{}' is at an end of its range, and may belong beyond it", free.name));
      }
    }
  }

  const Study& study_;
  FitProblem problem_;
  std::int64_t most_evaluations_;
  double most_seconds_;
  ResultsFolder folder_;
  StagedFile history_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Evaluation best_;
  std::int64_t evaluations_ = 0;
  std::int64_t failures_ = 0;
  std::string first_failure_;
  double saved_error_ = HUGE_VAL;
  double saved_at_ = -1;
  std::exception_ptr fault_;
};

}  // namespace

FitOutcome run_fit(const Study& study, const FitRequest& request) {
  if (virtualretina::is_xml(study.script))
    throw InputError(
        "a fit needs a script with multimeters; 'retina convert' makes one of an XML model",
        option_place(study.script.name));
  return Fit(study, request).run();
}

}  // namespace retina
