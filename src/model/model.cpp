#include "model/model.hpp"

#include "core/limits.hpp"

namespace retina {
namespace {

std::optional<double> number_unless_steady(const Setting& setting) {
  return setting.numbers.empty() ? std::nullopt : std::optional(setting.numbers[0]);
}

}  // namespace

std::filesystem::path Model::locate(const std::filesystem::path& path) const {
  std::error_code ignored;
  const std::filesystem::path beside = script.parent_path() / path;
  return !exists(path, ignored) && exists(beside, ignored) ? beside : path;
}

void Model::add_module(Module module) {
  module_numbers.emplace(module.id, modules.size());
  modules.push_back(std::move(module));
}

const Module* Model::find_module(const std::string& id) const {
  const auto found = module_numbers.find(id);
  return found == module_numbers.end() ? nullptr : &modules[found->second];
}

ColourModel Model::colour_model() const {
  return settings.text("ColorModel") == "sRGB" ? ColourModel::srgb : ColourModel::corem;
}

std::optional<double> Model::initial_value() const {
  return number_unless_steady(*settings.find("InitialValue"));
}

std::optional<double> Model::initial_value(const Module& module) const {
  const Setting* own = module.parameters.find("initial");
  return own ? number_unless_steady(*own) : initial_value();
}

double Model::open_port_value(const Module& module) const {
  return initial_value(module).value_or(initial_value().value_or(0));
}

Connection direct_reading(const std::string& source, const Location& where) {
  return {.operands = {{.source = source, .where = where}}, .delay = 0, .where = where};
}

Parameter initial_parameter() {
  return {.name = "initial",
          .meaning = "what the module starts from, in place of InitialValue",
          .choices = {"steady"}};
}

const Declaration& settings_declaration() {
  static const Declaration declaration{
      .name = "Settings",
      .summary = "Statements that take one value, such as retina.SimTime(500).",
      .parameters = {
          {.name = "TempStep",
           .meaning = "the step, dt",
           .unit = "ms",
           .range = positive,
           .fallback = "1"},
          {.name = "SimTime",
           .meaning =
               "steps start at 0, dt, 2 dt, ... before this time; needed unless the input ends",
           .unit = "ms",
           .range = positive},
          {.name = "NumTrials",
           .meaning = "repeats from the initial state, with independent noise",
           .kind = Kind::integer,
           .range = {1, limits::trials},
           .fallback = "1"},
          {.name = "PixelsPerDegree",
           .meaning = "the scale of the frame",
           .range = positive,
           .fallback = "1"},
          {.name = "NRepetitions", .meaning = "steps per image of a sequence", .range = positive},
          {.name = "InitialValue",
           .meaning = "what states, outputs and unconnected ports start from",
           .fallback = "0.1",
           .choices = {"steady"}},
          {.name = "ColorModel",
           .meaning = "how the built-in sources follow from red, green and blue",
           .kind = Kind::text,
           .fallback = "COREM",
           .choices = {"COREM", "sRGB"}},
          {.name = "DisplayDelay",
           .meaning = "pause after each step while windows are open",
           .unit = "ms",
           .range = not_negative,
           .fallback = "0"},
          {.name = "DisplayZoom",
           .meaning =
               "magnification of shown layers; left out, they are fitted to about 320 pixels",
           .range = positive},
          {.name = "DisplayWindows",
           .meaning = "shown layers per row",
           .kind = Kind::integer,
           .range = at_least_one,
           .fallback = "3"}}};
  return declaration;
}

const Declaration& connection_declaration() {
  static const Declaration declaration{
      .name = "Connect",
      .summary = "Feeds a module, a built-in source or a sum of them to a port.",
      .parameters = {{.name = "weight", .meaning = "multiplies the sum", .fallback = "1"},
                     {.name = "delay",
                      .meaning = "left out, 1 from a module and 0 from a built-in source",
                      .unit = "steps",
                      .kind = Kind::integer,
                      .range = {0, limits::delay_steps}}}};
  return declaration;
}

const Declaration& show_declaration() {
  static const Declaration declaration{
      .name = "Show",
      .summary = "A live window for 'Input' or a module.",
      .parameters = {
          {.name = "Show", .meaning = "whether to show it", .kind = Kind::flag, .fallback = "True"},
          {.name = "margin",
           .meaning = "left out on every side",
           .unit = "pixels",
           .kind = Kind::integer,
           .range = {0, limits::frame_side},
           .fallback = "0"}}};
  return declaration;
}

}  // namespace retina
