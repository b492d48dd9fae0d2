#include "model/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace retina {
namespace {

std::string value_in_words(const Setting& setting) {
  if (setting.numbers.empty()) return "'" + setting.text + "'";
  if (setting.kind == Kind::flag) return setting.numbers[0] != 0 ? "True" : "False";
  const std::string numbers = fmt::format("{}", fmt::join(setting.numbers, ", "));
  return setting.is_list ? "[" + numbers + "]" : numbers;
}

}  // namespace

std::string in_words(const std::vector<Setting>& settings) {
  std::string text;
  for (const Setting& setting : settings) {
    text +=
        fmt::format("{}{} = {}", text.empty() ? "" : ", ", setting.name, value_in_words(setting));
  }
  return text;
}

std::string in_words(const Connection& connection) {
  std::string text;
  std::size_t brackets = 0;
  for (const Operand& operand : connection.operands) {
    if (operand.operation == '/' && &operand != &connection.operands[1]) {
      text += ')';
      ++brackets;
    }
    text +=
        text.empty() ? operand.source : fmt::format(" {} {}", operand.operation, operand.source);
  }
  text.insert(0, brackets, '(');
  if (connection.weight != 1) text = fmt::format("{} ({})", connection.weight, text);
  return connection.delay.value_or(0) > 0 ? fmt::format("{} [delay {}]", text, *connection.delay)
                                          : text;
}

std::string ports_in_words(const Model& model, const Module& module) {
  std::string text;
  for (int port = 0; port < std::ssize(module.inputs); ++port) {
    const std::optional<Connection>& input = module.inputs[port];
    text += fmt::format(
        "{}{}{}{}", port > 0 ? ", " : "", port < module.ports.currents ? "" : "conductance ",
        input ? in_words(*input) : fmt::format("{} [not connected]", model.open_port_value(module)),
        input && input->delay == 0 ? " [same step]" : "");
  }
  return text;
}

}  // namespace retina
