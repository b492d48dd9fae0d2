#include "batch/fit_problem.hpp"

#include <fmt/core.h>

#include <numeric>

#include "batch/points.hpp"
#include "core/text.hpp"
#include "formats/csv.hpp"
#include "modules/module.hpp"
#include "run/catalogue.hpp"
#include "run/live_run.hpp"
#include "script/script.hpp"

namespace retina {
namespace {

double variance_of(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::reduce(values.begin(), values.end()) / count;
  return std::transform_reduce(values.begin(), values.end(), 0.0, std::plus(),
                               [&](double y) { return (y - mean) * (y - mean); }) /
         count;
}

bool is_in_seconds(const std::string& heading) {
  const std::string name = lower_case(heading);
  return std::ranges::any_of(
      std::array{"_s", "(s)", "[s]", "_sec", "(sec)", "seconds", "(seconds)"},
      [&](const char* ending) {
        return name.ends_with(ending) && !name.ends_with("milliseconds");
      });
}

void read_recording(const CsvTable& table, Target& target) {
  if (table.columns() > 2 && !table.find_column("value"))
    throw InputError(
        fmt::format(
            "this table has {} columns; keep the time and one other, or name that one 'value'",
            table.columns()),
        table.where());
  const std::size_t column = table.find_column("value").value_or(table.columns() - 1);
  Polyline& data = target.data;
  if (table.columns() == 1) {
    for (std::size_t row = 0; row < table.rows(); ++row) data.y.push_back(table.number(row, 0));
    return;
  }
  const std::size_t time_column = table.find_column("time_ms").value_or(column == 0 ? 1 : 0);
  const std::vector<double> times = table.rising_numbers(time_column);
  if (!table.header().empty()) target.heading = table.header()[time_column];
  const double unit = is_in_seconds(target.heading) ? 1000 : 1;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (const std::optional<double> value = table.number_if_any(row, column)) {
      data.x.push_back(unit * times[row]);
      data.y.push_back(*value);
    }
  }
  if (data.x.empty()) throw InputError("this table has no values", table.where());
}

}  // namespace

FreeParameter FreeParameter::parse(const std::string& text) {
  const Location where = option_place("--free " + text);
  const std::size_t equals = text.find('=');
  std::vector<std::string> parts = split_outside_brackets(text.substr(equals + 1), ':');
  const bool is_logarithmic = parts[0] == "log";
  if (is_logarithmic || parts[0] == "lin") parts.erase(parts.begin());
  if (equals == 0 || equals == std::string::npos || parts.size() != 2 || !parse_number(parts[0]) ||
      !parse_number(parts[1]))
    throw InputError("write NAME=LOW:HIGH or NAME=log:LOW:HIGH", where);
  FreeParameter free{text.substr(0, equals), *parse_number(parts[0]), *parse_number(parts[1]),
                     is_logarithmic};
  if (free.low >= free.high) throw InputError("LOW must be below HIGH", where);
  if (is_logarithmic && free.low * free.high <= 0)
    throw InputError("the ends of a log range must have one sign, and not be 0", where);
  return free;
}

double FreeParameter::at(double share) const {
  return std::clamp(
      is_logarithmic ? low * std::pow(high / low, share) : std::lerp(low, high, share), low, high);
}

Target Target::parse(const std::string& text) {
  const Location where = option_place("--target " + text);
  const std::size_t equals = text.find('=');
  if (equals == 0 || equals == std::string::npos) throw InputError("write TITLE=FILE.csv", where);
  Target target{text.substr(0, equals), text.substr(equals + 1)};
  located(where, [&] { read_recording(CsvTable::read(target.file), target); });
  return target;
}

FitProblem::FitProblem(const Study& study, const std::vector<std::string>& free,
                       const std::vector<std::string>& targets)
    : study_(study) {
  if (free.empty() || targets.empty())
    throw InputError("a fit needs --free NAME=LOW:HIGH and --target TITLE=FILE.csv");
  std::vector<double> middle;
  for (const std::string& text : free) {
    const FreeParameter parameter = FreeParameter::parse(text);
    if (std::ranges::any_of(free_, [&](const FreeParameter& each) {
          return set_the_same(each.name, parameter.name);
        }))
      throw InputError(fmt::format("'{}' is free twice", parameter.name));
    free_.push_back(parameter);
    middle.push_back(parameter.at(0.5));
  }
  std::ranges::transform(targets, std::back_inserter(targets_), Target::parse);

  Diagnostics diagnostics;
  const LiveRun run(read_model_of_targets(middle, diagnostics), {study.options.engine},
                    diagnostics);
  steps_ = run.experiment().steps();
  for (std::size_t i = 0; i < targets_.size(); ++i) {
    Recorder& recorder = *run.experiment().recorders()[i];
    align(targets_[i], recorder, steps_, diagnostics);
    for (const Operand& operand : recorder.observer().input.operands) {
      if (!fires(run.experiment().model(), operand.source)) continue;
      diagnostics.warn(recorder.observer().where,
                       fmt::format("'{}' fires, and a fit to its spikes favours silence; put the "
                                   "multimeter on the rate that drives it",
                                   operand.source));
    }
  }
  report(diagnostics);
}

void FitProblem::remark_on(const std::vector<double>& values) {
  Diagnostics diagnostics;
  read_model(values, diagnostics);
  report(diagnostics);
}

void FitProblem::report(Diagnostics& diagnostics) {
  for (const Diagnostic& remark : diagnostics.take()) {
    if (reported_.insert({remark.where.line, remark.message}).second) study_.report(remark);
  }
}

/// Keeps the samples that the multimeter spans.
void FitProblem::align(Target& target, Recorder& recorder, Step steps, Diagnostics& diagnostics) {
  const Location where = option_place(target.file);
  const Axis& axis = recorder.series()->axis;
  const Probe probe = recorder.probes().front();
  const Step rows = probe.schedule.count_before(steps) * static_cast<Step>(probe.region.cells());
  target.axis_label = axis.label;
  if (target.heading != axis.name &&
      (target.heading == "time_ms" || target.heading == "x" || target.heading == "y"))
    diagnostics.warn(where, fmt::format("these data run along {}, and '{}' along {}",
                                        target.heading, target.title, axis.name));
  Polyline& data = target.data;
  if (data.x.empty() && std::ssize(data.y) != rows)
    throw InputError(
        fmt::format(
            "this has {} values and no times, and '{}' records {}; add a column of times in ms",
            data.y.size(), target.title, rows),
        where);
  while (data.x.size() < data.y.size()) data.x.push_back(axis.at(std::ssize(data.x)));

  const double slack = 1e-9 * axis.step;
  const auto first = std::ranges::lower_bound(data.x, axis.start - slack) - data.x.begin();
  const auto end = std::ranges::upper_bound(data.x, axis.at(rows - 1) + slack) - data.x.begin();
  const std::string spans =
      fmt::format("the data run from {:g} to {:g} and '{}' from {:g} to {:g} ({})", data.x.front(),
                  data.x.back(), target.title, axis.start, axis.at(rows - 1), axis.name);
  if (end - first < 2) throw InputError(spans + ", which leaves nothing to compare", where);
  if (data.x.back() - data.x.front() < (axis.at(rows - 1) - axis.start) / 100)
    diagnostics.warn(where, spans + "; if the data are in seconds, call their column time_s");
  if (end - first < std::ssize(data.x))
    diagnostics.warn(where, fmt::format("{}; {} samples are left out", spans,
                                        std::ssize(data.x) - (end - first)));
  data = {{data.x.begin() + first, data.x.begin() + end},
          {data.y.begin() + first, data.y.begin() + end}};
  const bool is_constant = std::ranges::min(data.y) == std::ranges::max(data.y);
  variances_.push_back(is_constant ? 1 : variance_of(data.y));
}

Model FitProblem::read_model(const std::vector<double>& values, Diagnostics& diagnostics) const {
  Overrides overrides = study_.overrides;
  for (std::size_t i = 0; i < free_.size(); ++i)
    overrides.assignments.push_back(fmt::format("{}={}", free_[i].name, values[i]));
  Model model = read_script(study_.script, overrides, catalogue(), diagnostics);
  diagnostics.throw_if_failed();
  check_repeatable(model);
  return model;
}

/// It has a multimeter for each target, in their order, and records nothing else.
Model FitProblem::read_model_of_targets(const std::vector<double>& values,
                                        Diagnostics& diagnostics) const {
  Model model = read_model(values, diagnostics);
  std::vector<Observer> traces = std::exchange(model.multimeters, {});
  std::erase_if(traces, [](const Observer& each) {
    return each.type != "temporal" && each.type != "spatial";
  });
  model.outputs.clear();
  for (const Target& target : targets_) {
    const auto count = std::ranges::count(traces, target.title, &Observer::id);
    if (count > 1)
      throw InputError(
          fmt::format("{} multimeters have the title '{}'; give the target one of its own", count,
                      target.title));
    if (count == 0) {
      std::vector<std::string> known(traces.size());
      std::ranges::transform(traces, known.begin(), &Observer::id);
      throw InputError(fmt::format("the script has no temporal or spatial multimeter '{}'{}",
                                   target.title, suggest(target.title, known)),
                       option_place("--target"));
    }
    model.multimeters.push_back(*std::ranges::find(traces, target.title, &Observer::id));
  }
  return model;
}

Model FitProblem::model_at(const std::vector<double>& values) const {
  Diagnostics diagnostics;
  Model model = read_model(values, diagnostics);
  if (model.ends_with_input) {
    std::vector<Setting> settings = model.settings.all();
    std::erase_if(settings, [](const Setting& each) { return each.name == "SimTime"; });
    settings.push_back({.name = "SimTime", .numbers = {model.clock().time(steps_)}, .given = true});
    model.settings = {settings, {}};
  }
  return model;
}

Evaluation FitProblem::evaluate(const std::vector<double>& values) const {
  Diagnostics diagnostics;
  LiveRun run(read_model_of_targets(values, diagnostics), {study_.options.engine}, diagnostics);
  Evaluation result{.values = values, .traces = std::vector<Polyline>(targets_.size())};
  const int trials = run.experiment().model().trials();
  for (int trial = 0; trial < trials; ++trial) {
    run.reset(trial);
    run.run(never, [&] { return study_.is_stopped() ? 0 : never; });
    if (study_.is_stopped()) return result;
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      const LiveRun::Trace& trace = run.traces()[i];
      Polyline& mean = result.traces[i];
      mean.y.resize(trace.values.size());
      while (mean.x.size() < mean.y.size())
        mean.x.push_back(trace.series.axis.at(std::ssize(mean.x)));
      for (std::size_t row = 0; row < mean.y.size(); ++row)
        mean.y[row] += trace.values[row] / trials;
    }
  }
  result.error = 0;
  for (std::size_t i = 0; i < targets_.size(); ++i) {
    const Polyline& data = targets_[i].data;
    double square = 0;
    for (std::size_t k = 0; k < data.x.size(); ++k)
      square +=
          std::pow(result.traces[i](data.x[k]) - data.y[k], 2) / static_cast<double>(data.x.size());
    result.rms_errors.push_back(std::sqrt(square));
    result.error += square / variances_[i] / static_cast<double>(targets_.size());
  }
  return result;
}

}  // namespace retina
