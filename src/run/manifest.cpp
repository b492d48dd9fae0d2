#include "run/manifest.hpp"

#include <nlohmann/json.hpp>

#include "kernels/instruction_sets.hpp"

namespace retina {
namespace {

using Json = nlohmann::ordered_json;

/// Raise it, and describe the change in docs/results.md, when a field changes its meaning or goes.
constexpr int format_version = 1;

Json json_of(const Setting& setting) {
  if (setting.numbers.empty()) return setting.text;
  if (setting.is_list) return setting.numbers;
  if (setting.kind == Kind::flag) return setting.numbers[0] != 0;
  if (setting.kind == Kind::integer) return static_cast<int>(setting.numbers[0]);
  return setting.numbers[0];
}

Json json_of(const std::vector<Setting>& settings) {
  Json::object_t object;  // Names are unique, so none has to be sought.
  object.reserve(settings.size());
  for (const Setting& setting : settings) object.emplace_back(setting.name, json_of(setting));
  return object;
}

Json json_of(const Connection& connection) {
  Json sum = Json::array();
  for (const Operand& operand : connection.operands) {
    sum.push_back({{"operation", std::string(1, operand.operation)},
                   {"source", operand.source},
                   {"delay", connection.delay_of(operand)}});
  }
  return {{"sum", std::move(sum)}, {"weight", connection.weight}};
}

/// With room for more fields, since an ordered object copies its values when it grows.
Json json_of(const Component& component) {
  Json::object_t object;
  object.reserve(8);
  object.emplace_back("id", component.id);
  object.emplace_back("type", component.type);
  object.emplace_back("parameters", json_of(component.parameters.all()));
  Json json = Json::object();
  json.swap(object);
  return json;
}

Json json_of(const Module& module) {
  Json object = json_of(static_cast<const Component&>(module));
  object["currents"] = object["conductances"] = Json::array();
  for (int port = 0; port < std::ssize(module.inputs); ++port) {
    object[port < module.ports.currents ? "currents" : "conductances"].push_back(
        module.inputs[port] ? json_of(*module.inputs[port]) : Json());
  }
  return object;
}

Json json_of(const Recorder& recorder, const ResultsFolder& folder) {
  Json object = json_of(recorder.observer());
  object["reads"] = json_of(recorder.observer().input);
  object["file"] = folder.relative(recorder.path());
  if (const Series* series = recorder.series()) {
    object["axis"] = {
        {"name", series->axis.name}, {"start", series->axis.start}, {"step", series->axis.step}};
    object["row_shape"] = series->shape;
  }
  return object;
}

const char* name_of(FileFormat format) {
  if (format == FileFormat::csv) return "csv";
  return format == FileFormat::npy ? "npy" : "corem";
}

}  // namespace

std::string program_version() { return RETINA_VERSION; }

void write_manifest(const Experiment& experiment, const std::string& stopped_by) {
  const Model& model = experiment.model();
  const RunOptions& options = experiment.options();
  Json modules = Json::array();
  for (const Module& module : model.modules) modules.push_back(json_of(module));
  Json recordings = Json::array();
  for (const auto& recorder : experiment.recorders())
    recordings.push_back(json_of(*recorder, experiment.folder()));
  const Json manifest{
      {"format_version", format_version},
      {"program_version", program_version()},
      {"completed", stopped_by.empty()},
      {"stopped_by", stopped_by.empty() ? Json() : Json(stopped_by)},
      {"whole_trials", experiment.progress().trial},
      {"steps_of_unfinished_trial", experiment.progress().step},
      {"script", model.script.string()},
      {"seed", options.engine.seed},
      {"format", name_of(options.format)},
      {"precision", name_of(options.engine.precision)},
      {"instruction_set", instruction_set_in_use()},
      {"time",
       {{"start_ms", 0},
        {"step_ms", model.clock().dt},
        {"steps", experiment.is_open_ended() ? Json() : Json(experiment.steps())}}},
      {"frame", {{"width", experiment.grid().width}, {"height", experiment.grid().height}}},
      {"settings", json_of(model.settings.all())},
      {"variables", json_of(model.variables)},
      {"input", json_of(model.input)},
      {"modules", std::move(modules)},
      {"recordings", std::move(recordings)},
      {"files", experiment.folder().files()}};
  write_whole_file(experiment.folder().path() / "run.json",
                   manifest.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

}  // namespace retina
