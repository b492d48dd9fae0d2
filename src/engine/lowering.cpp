#include "engine/lowering.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "modules/module.hpp"

namespace retina {
namespace {

class Lowering {
 public:
  Lowering(const LoweringSetup& setup, bool settles)
      : setup_(setup), model_(setup.model), settles_(settles) {
    for (const Module& module : model_.modules) modules_[module.id] = &module;
  }

  /// A node that holds the connection's value in the step that it is read.
  int observe(const Connection& connection) {
    const std::string name = "the recorded sum";
    const Layout layout = layout_on(setup_.grids.of(connection));
    const Edge edge = edge_for(connection, layout, name);
    const bool direct = edge.delay == 0 && !graph_[edge.from].is_constant;
    return direct ? edge.from : add_sum(connection, layout, name, {edge});
  }

  Graph finish() {
    while (!unwired_.empty()) {
      const Unwired module = std::move(unwired_.back());
      unwired_.pop_back();
      wire(module);
    }
    return std::move(graph_);
  }

 private:
  /// A module whose stages are the nodes from `first` on.
  struct Unwired {
    const Module* module;
    int first;
    std::vector<std::vector<Circuit::Wire>> wires;
  };

  std::vector<Edge> ports_of(const Module& module) {
    const Layout layout = layout_on(setup_.grids.input_of(module.id));
    std::vector<Edge> ports;
    ports.reserve(module.inputs.size());
    for (const std::optional<Connection>& port : module.inputs) {
      ports.push_back(port ? edge_for(*port, layout, "the sum that feeds '" + module.id + "'")
                           : constant(layout, model_.open_port_value(module)));
    }
    if (ports.empty()) ports.push_back(constant(layout, 0));  // Kernels count on a first input.
    return ports;
  }

  void wire(const Unwired& unwired) {
    for (int stage = 0; stage < std::ssize(unwired.wires); ++stage) {
      std::vector<Edge> inputs;
      for (const Circuit::Wire& wire : unwired.wires[stage]) {
        if (wire.stage == Circuit::ports) {
          std::ranges::copy(ports_of(*unwired.module), std::back_inserter(inputs));
        } else {
          inputs.push_back({unwired.first + wire.stage, wire.delay});
        }
      }
      graph_[unwired.first + stage].inputs = std::move(inputs);
    }
  }
  [[nodiscard]] Layout layout_on(const Grid& grid) const {
    return {grid, setup_.feed.layout().precision};
  }

  int add(Node node) {
    graph_.push_back(std::move(node));
    return static_cast<int>(graph_.size()) - 1;
  }

  Edge constant(const Layout& layout, double value) {
    return {add({.name = "an open port",
                 .layout = layout,
                 .op = make_constant(layout.precision, value),
                 .is_constant = true})};
  }

  int node_for(const std::string& id) {
    if (const auto known = nodes_.find(id); known != nodes_.end()) return known->second;
    const auto channel = find_channel(id, model_.colour_model());
    if (!channel) return nodes_[id] = add_module(*modules_.at(id));
    Feed& feed = setup_.feed;
    return nodes_[id] =
               add({.name = "the input",
                    .where = model_.input.where,
                    .layout = feed.layout(),
                    .op = make_source(feed.layout().precision, feed.subscribe(id, *channel)),
                    .initial = model_.initial_value()});
  }

  int add_module(const Module& module) {
    const Layout input = layout_on(setup_.grids.input_of(module.id));
    const Layout layout = layout_on(setup_.grids.of(module.id));
    const ModuleType& type = type_named(module_types(), module.type);
    Circuit circuit =
        type.make({model_, module, input, layout, model_.clock(), settles_, setup_.seed,
                   [&]() -> const Frames& { return setup_.feed.subscribe_to_frames(); }});
    Unwired& unwired = unwired_.emplace_back(Unwired{&module, static_cast<int>(graph_.size())});
    for (Circuit::Stage& stage : circuit.stages) {
      if (stage.op.layer && stage.op.layer->needs_even_spacing() && !input.grid.is_even()) {
        throw InputError(
            fmt::format("'{}' needs evenly spaced cells, and what it reads is {}", module.id,
                        input.grid.listed ? "a list of cells" : "a foveated mosaic"),
            module.where);
      }
      add({.name = "the module '" + module.id + "'",
           .where = module.where,
           .layout = stage.has_input_grid ? input : layout,
           .op = std::move(stage.op),
           .initial = model_.initial_value(module),
           .fires = type.declaration.fires});
      unwired.wires.push_back(std::move(stage.inputs));
    }
    return unwired.first + circuit.last();
  }

  Edge edge_for(const Connection& connection, const Layout& layout, const std::string& name) {
    std::vector<Edge> edges;
    edges.reserve(connection.operands.size());
    for (const Operand& operand : connection.operands) {
      edges.push_back(operand.source == zeros_id
                          ? constant(layout, 0)
                          : Edge{node_for(operand.source), connection.delay_of(operand)});
    }
    if (edges.size() == 1 && connection.weight == 1) return edges[0];
    return {add_sum(connection, layout, name, std::move(edges))};
  }

  int add_sum(const Connection& connection, const Layout& layout, const std::string& name,
              std::vector<Edge> edges) {
    std::string operations;
    for (const Operand& operand : connection.operands) operations += operand.operation;
    return add({.name = name,
                .where = connection.where,
                .layout = layout,
                .op = make_sum(layout.precision, operations, connection.weight),
                .inputs = std::move(edges)});
  }

  const LoweringSetup& setup_;
  const Model& model_;
  bool settles_;
  std::unordered_map<std::string, const Module*> modules_;
  std::unordered_map<std::string, int> nodes_;
  std::vector<Unwired> unwired_;
  Graph graph_;
};

}  // namespace

LoweredModel lower(const LoweringSetup& setup, bool settles) {
  Lowering lowering(setup, settles);
  LoweredModel lowered;
  for (const Connection& reading : setup.readings)
    lowered.observed.push_back(lowering.observe(reading));
  lowered.graph = lowering.finish();
  return lowered;
}

}  // namespace retina
