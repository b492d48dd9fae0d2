#include "cli/descriptions.hpp"

#include <fmt/core.h>

#include <set>

#include "core/text.hpp"
#include "kernels/instruction_sets.hpp"
#include "model/wording.hpp"

namespace retina {
namespace {

std::string dot_string(const std::string& text) {
  std::string escaped = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\' || c == '\n') escaped += '\\';
    escaped += c == '\n' ? 'n' : c;
  }
  return escaped + '"';
}

class GraphvizWriter {
 public:
  void node(const std::string& name, const std::string& label, const char* style) {
    text_ += fmt::format("  {} [label={}, {}];\n", dot_string(name), dot_string(label), style);
  }

  void edges(const Connection& connection, const std::string& target, const char* style,
             bool shows_delay = true) {
    for (const Operand& operand : connection.operands) {
      if (find_channel(operand.source) && sources_.insert(operand.source).second)
        node(operand.source, operand.source, "shape=ellipse");
      std::string label = operand.operation == '+' ? "" : std::string(1, operand.operation);
      if (connection.weight != 1) label += fmt::format(" weight {}", connection.weight);
      if (connection.delay && shows_delay) label += fmt::format(" delay {}", *connection.delay);
      text_ += fmt::format("  {} -> {} [label={}, style={}];\n", dot_string(operand.source),
                           dot_string(target), dot_string(label), style);
    }
  }

  [[nodiscard]] std::string text() const { return "digraph retina {\n" + text_ + "}\n"; }

 private:
  std::string text_;
  std::set<std::string> sources_;
};

}  // namespace

std::string describe_engine(const Experiment& experiment) {
  const EngineSummary engine = experiment.engine();
  return fmt::format(
      "operations {}, passes {}, steps per block {}, threads {}, instruction set {}, memory {:.1f} "
      "MB",
      engine.nodes, engine.passes, engine.block_steps, engine.threads, instruction_set_in_use(),
      engine.bytes / 1e6);
}

std::string summarise(const Experiment& experiment) {
  const Model& model = experiment.model();
  std::string text = fmt::format(
      "{} is valid.\n\ninput   {}, {} wide and {} high, {} pixels per degree\ntime    {} of "
      "{} ms, {}\nengine  {}\n",
      printable(model.script.string()), model.input.type, experiment.grid().width,
      experiment.grid().height, experiment.grid().cells_per_degree,
      experiment.is_open_ended() ? "a stream of steps" : counted(experiment.steps(), "step"),
      model.clock().dt, counted(model.trials(), "trial"), describe_engine(experiment));
  text += fmt::format("\nmodules: {}\n", model.modules.size());
  for (const Module& module : model.modules)
    text += printable(fmt::format("  {:<24} {:<20} <- {}", module.id, module.type,
                                  ports_in_words(model, module))) +
            "\n";
  text += fmt::format("\nrecordings: {}\n", experiment.recorders().size());
  for (const auto& recorder : experiment.recorders()) {
    text += printable(
                fmt::format("  {:<24} {:<20} <- {}", experiment.folder().relative(recorder->path()),
                            recorder->observer().type, in_words(recorder->observer().input))) +
            "\n";
  }
  return text;
}

std::string graphviz_text(const Model& model) {
  GraphvizWriter graph;
  for (const Module& module : model.modules)
    graph.node(module.id, module.id + "\n" + module.type, "shape=box");
  for (const Module& module : model.modules) {
    for (int port = 0; port < std::ssize(module.inputs); ++port) {
      if (module.inputs[port])
        graph.edges(*module.inputs[port], module.id,
                    port < module.ports.currents ? "solid" : "dashed");
    }
  }
  for (const Observer& output : model.outputs) {
    graph.node(output.id, output.id + "\n" + output.type, "shape=note");
    graph.edges(output.input, output.id, "solid");
  }
  for (const Connection& connection : model.coupled)
    graph.edges(connection, std::string(output_id), "solid");
  for (std::size_t i = 0; i < model.multimeters.size(); ++i) {
    const std::string name = fmt::format("multimeter\n{}", i);  // No id holds a line break.
    graph.node(name, model.multimeters[i].id + "\n" + model.multimeters[i].type, "shape=note");
    graph.edges(model.multimeters[i].input, name, "dotted", false);
  }
  return graph.text();
}

}  // namespace retina
