#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/clock.hpp"
#include "model/channels.hpp"
#include "model/declaration.hpp"

namespace retina {

struct Operand {
  char operation = '+';  ///< '+', '-' or '/'; a sum is read left to right.
  std::string source;    ///< A module or a built-in source.
  Location where;
};

struct Connection {
  std::vector<Operand> operands;
  double weight = 1;
  std::optional<int> delay;  ///< In steps.
  Location where;

  /// A module is read one step late and a built-in source at once, unless `delay` says otherwise.
  [[nodiscard]] int delay_of(const Operand& operand) const {
    return delay.value_or(find_channel(operand.source) ? 0 : 1);
  }
};

/// One use of a declared type.
struct Component {
  std::string type;
  std::string id;  ///< A multimeter's title.
  Parameters parameters;
  Location where;
};

struct Module : Component {
  Ports ports;
  std::vector<std::optional<Connection>> inputs;  ///< By port: currents, then conductances.
};

/// A multimeter, an output or a window, with what it reads.
struct Observer : Component {
  Connection input;
};

/// A description of a retina and an experiment: plain data, checked but not yet running.
struct Model {
  Parameters settings;  ///< See settings_declaration().
  Component input;
  std::vector<Module> modules;                          ///< Grows through add_module().
  std::unordered_map<std::string, int> module_numbers;  ///< Their places in that list, by id.
  std::vector<Observer> multimeters;
  std::vector<Observer> outputs;
  std::vector<Observer> shown;
  std::vector<Connection> coupled;  ///< The connections to 'Output'.
  std::vector<Setting> variables;
  std::filesystem::path script;          ///< Empty for a model that did not come from a file.
  std::vector<std::string> frame_files;  ///< If any, a sequence's frames, in place of its path.
  bool ends_with_input = false;          ///< An input that ends overrules even a shorter SimTime.

  /// Seeks a relative path in the working folder, then in the script's.
  [[nodiscard]] std::filesystem::path locate(const std::filesystem::path& path) const;

  void add_module(Module module);

  /// Null if there is none.
  [[nodiscard]] const Module* find_module(const std::string& id) const;

  [[nodiscard]] Clock clock() const { return {settings.number("TempStep")}; }
  [[nodiscard]] int trials() const { return settings.integer("NumTrials"); }
  [[nodiscard]] ColourModel colour_model() const;

  /// The value that a module's states and output start from; none for the steady state.
  [[nodiscard]] std::optional<double> initial_value(const Module& module) const;
  [[nodiscard]] std::optional<double> initial_value() const;

  /// What a port without a connection holds.
  [[nodiscard]] double open_port_value(const Module& module) const;
};

/// A connection that reads `source` after each step, as multimeters and windows do.
Connection direct_reading(const std::string& source, const Location& where = {});

/// The statements that take one value, such as SimTime, declared as parameters.
const Declaration& settings_declaration();
const Declaration& connection_declaration();
const Declaration& show_declaration();

/// The parameter that every module takes.
Parameter initial_parameter();

}  // namespace retina
