#include "batch/point_runner.hpp"

#include <fmt/format.h>

#include <charconv>

#include "batch/json_file.hpp"
#include "run/manifest.hpp"
#include "virtualretina/front_end.hpp"

namespace retina {
namespace {

std::string recipe_of(const Study& study) {
  const Overrides& changes = study.overrides;
  const RunOptions& options = study.options;
  Fingerprint print;
  print.add(program_version()).add(study.script.text);
  for (const auto& text : {changes.input, changes.crop, changes.resize})
    print.add(text.value_or(""));
  for (const auto& texts : {changes.assignments, options.recorded_layers})
    print.add(fmt::format("{}", fmt::join(texts, "\n")));
  return print
      .add(fmt::format("{} {} {} {} {}", changes.frames_per_second.value_or(0),
                       changes.steps_per_frame.value_or(0), static_cast<int>(options.format),
                       options.engine.seed, name_of(options.engine.precision)))
      .text();
}

std::uint64_t seed_from(const std::string& text) {
  std::uint64_t seed = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), seed);
  if (fault != std::errc{} || end != text.data() + text.size())
    throw InputError("a seed must be a whole number from 0 up, not '" + text + "'");
  return seed;
}

std::vector<Measure> measures_of(const Experiment& experiment) {
  std::vector<Measure> all;
  std::map<std::string, int> mentions;
  for (const auto& recorder : experiment.recorders()) {
    const std::string& title = recorder->observer().id;
    const int number = ++mentions[title];
    for (const Measure& each : recorder->measures())
      all.push_back(
          {fmt::format("{}{}.{}", title, number > 1 ? fmt::format("_{}", number) : "", each.name),
           each.value});
  }
  return all;
}

Json json_of(const PointRecord& record, const Json& values) {
  Json measures = Json::object();
  for (const Measure& each : record.measures) measures[each.name] = each.value;
  return {{"format_version", study_format_version},
          {"values", values},
          {"status", record.status},
          {"message", record.message},
          {"recipe", record.recipe},
          {"inputs", record.inputs},
          {"measures", measures}};
}

}  // namespace

PointRecord PointRecord::read(const std::filesystem::path& folder) {
  const Json json = read_json(folder / "point.json");
  if (json.empty()) return {};
  try {
    PointRecord record{json.at("status"), json.at("message"), json.at("recipe"), json.at("inputs")};
    for (const auto& [name, value] : json.at("measures").items()) {
      if (value.is_number()) record.measures.push_back({name, value});
    }
    return record;
  } catch (const Json::exception&) {
    return {};
  }
}

PointRunner::PointRunner(const Study& study, const Points& points)
    : study_(study), points_(points), recipe_(recipe_of(study)) {}

std::pair<Model, RunOptions> PointRunner::set_up(std::int64_t point,
                                                 Diagnostics& diagnostics) const {
  Overrides overrides = study_.overrides;
  RunOptions options = study_.options;
  options.folder /= points_.folder(point);
  options.reach = Reach::results_folder;
  options.draws = false;
  options.measures = true;
  options.marks_start = false;
  const std::vector<std::string> values = points_.values(point);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::string& name = points_.names()[i];
    if (name == "input") {
      overrides.input = values[i];
    } else if (name == "seed") {
      options.engine.seed = seed_from(values[i]);
    } else {
      overrides.assignments.push_back(name + "=" + values[i]);
    }
  }
  Model model = virtualretina::read_either(study_.script, overrides, diagnostics);
  diagnostics.throw_if_failed();
  check_repeatable(model);
  for (const Setting& variable : model.variables) {
    if ((variable.name == "seed" || variable.name == "input") &&
        std::ranges::count(points_.names(), variable.name) > 0)
      throw InputError(fmt::format(
          "varying '{0}' stands for --{0}, so rename the script's variable '{0}'", variable.name));
  }
  return {std::move(model), std::move(options)};
}

std::string PointRunner::print_of_inputs(const Model& model) {
  Fingerprint print;
  for (const std::filesystem::path& path : files_read_by(model)) {
    if (path != model.script) print.add(files_.of(path));
  }
  return print.text();
}

void PointRunner::check(std::int64_t point) {
  Diagnostics diagnostics;
  auto [model, options] = set_up(point, diagnostics);
  const Experiment unrun(std::move(model), std::move(options), diagnostics);
}

bool PointRunner::is_current(std::int64_t point, const PointRecord& record) {
  if (record.recipe != recipe_) return false;
  Diagnostics diagnostics;
  std::string inputs;
  diagnostics.attempt({}, [&] { inputs = print_of_inputs(set_up(point, diagnostics).first); });
  return record.inputs == inputs;
}

PointRecord PointRunner::run(std::int64_t point, int threads, Diagnostics& diagnostics) {
  const std::filesystem::path file = study_.options.folder / points_.folder(point) / "point.json";
  std::filesystem::remove(file);
  PointRecord record{.recipe = recipe_};
  try {
    auto [model, options] = set_up(point, diagnostics);
    record.inputs = print_of_inputs(model);
    options.engine.threads = threads;
    Experiment experiment(std::move(model), std::move(options), diagnostics);
    experiment.plan();
    if (!experiment.run()) return record;
    record.status = "done";
    record.measures = measures_of(experiment);
  } catch (const std::exception& fault) {
    record.status = "failed";
    record.message = first_error(fault);
  }
  Json values = Json::object();
  for (const std::string& value : points_.values(point))
    values[points_.names()[values.size()]] = value;
  write_whole_file(file, text_of(json_of(record, values)));
  return record;
}

}  // namespace retina
