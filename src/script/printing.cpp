#include "script/printing.hpp"

#include <fmt/core.h>

#include "model/file_settings.hpp"

namespace retina {
namespace {

using Writer = ScriptWriter;

class Printer {
 public:
  Printer(const Model& model, Writer& script) : model_(model), script_(script) {}

  void print() {
    for (const Setting& setting : model_.settings.all()) {
      if (setting.given) script_.call(setting.name, {value_of(setting)});
    }
    script_.call("Input", {Writer::quoted(model_.input.type), parameters_of(model_.input, true)});
    for (const Module& module : model_.modules) {
      script_.call("Create", {Writer::quoted(module.type), Writer::quoted(module.id),
                              parameters_of(module, true)});
      for (int port = 0; port < std::ssize(module.inputs); ++port) {
        if (module.inputs[port])
          connect(*module.inputs[port], module.id,
                  port < module.ports.currents ? "Current" : "Conductance");
      }
    }
    for (const Connection& connection : model_.coupled) connect(connection, output_id);
    for (const Observer& output : model_.outputs) {
      script_.call("Output",
                   {Writer::quoted(output.type), Writer::quoted(output.id), parameters_of(output)});
      if (output.id != output_id) connect(output.input, output.id);
    }
    for (const Observer& meter : model_.multimeters)
      script_.call("Multimeter",
                   {Writer::quoted(meter.type), Writer::quoted(meter.id),
                    Writer::quoted(meter.input.operands[0].source), parameters_of(meter)});
    for (const Observer& window : model_.shown)
      script_.call("Show", {Writer::quoted(window.id), parameters_of(window)});
  }

 private:
  static std::string value_of(const Setting& setting) {
    if (setting.numbers.empty()) return Writer::quoted(setting.text);
    if (setting.kind == Kind::flag) return setting.numbers[0] != 0 ? "True" : "False";
    std::vector<std::string> numbers(setting.numbers.size());
    std::ranges::transform(setting.numbers, numbers.begin(),
                           [](double x) { return fmt::format("{}", x); });
    return setting.is_list ? Writer::list(numbers) : numbers[0];
  }

  [[nodiscard]] std::string parameters_of(const Component& component,
                                          bool reads_files = false) const {
    Writer::Entries entries;
    for (Setting setting : component.parameters.all()) {
      if (std::error_code ignored;
          reads_files && names_file(setting) && exists(model_.locate(setting.text), ignored))
        setting.text = absolute(model_.locate(setting.text)).lexically_normal();
      if (setting.given) entries.emplace_back(setting.name, value_of(setting));
    }
    return Writer::dictionary(entries);
  }

  void connect(const Connection& connection, std::string_view target,
               const char* port = "Current") {
    std::vector<std::string> sum;
    for (const Operand& operand : connection.operands) {
      if (!sum.empty()) sum.push_back(Writer::quoted({&operand.operation, 1}));
      sum.push_back(Writer::quoted(operand.source));
    }
    script_.call(
        "Connect",
        {sum.size() == 1 ? sum[0] : Writer::list(sum), Writer::quoted(target), Writer::quoted(port),
         Writer::dictionary(
             {{"weight", connection.weight == 1 ? "" : fmt::format("{}", connection.weight)},
              {"delay", connection.delay ? std::to_string(*connection.delay) : ""}})});
  }

  const Model& model_;
  Writer& script_;
};

}  // namespace

void print_model(const Model& model, ScriptWriter& script) { Printer(model, script).print(); }

}  // namespace retina
