#include "engine/lowering.hpp"

#include <unordered_map>

#include "modules/module.hpp"

namespace retina {
namespace {

class Lowering {
 public:
  Lowering(const Model& model, Feed& feed, double dt)
      : model_(model), feed_(feed), layout_(feed.layout()), dt_(dt) {
    for (const Module& module : model.modules) modules_[module.id] = &module;
  }

  /// A node that holds the connection's value in the step that it is read.
  int observe(const Connection& connection) {
    const std::string name = "the recorded sum";
    const Edge edge = edge_for(connection, name);
    const bool direct = edge.delay == 0 && !graph_[edge.from].is_constant;
    return direct ? edge.from : add_sum(connection, name, {edge});
  }

  Graph finish() {
    while (!unwired_.empty()) {
      const auto [index, module] = unwired_.back();
      unwired_.pop_back();
      std::vector<Edge> inputs;
      for (const std::optional<Connection>& port : module->inputs) {
        inputs.push_back(port ? edge_for(*port, "the sum that feeds '" + module->id + "'")
                              : constant(model_.open_port_value(*module)));
      }
      if (inputs.empty()) inputs.push_back(constant(0));  // Kernels count on a first input.
      graph_[index].inputs = std::move(inputs);
    }
    return std::move(graph_);
  }

 private:
  int add(Node node) {
    node.layout = layout_;
    graph_.push_back(std::move(node));
    return static_cast<int>(graph_.size()) - 1;
  }

  Edge constant(double value) {
    return {add({.name = "an open port",
                 .op = make_constant(layout_.precision, value),
                 .is_constant = true})};
  }

  int node_for(const std::string& id) {
    if (const auto known = nodes_.find(id); known != nodes_.end()) return known->second;
    if (const auto channel = find_channel(id, model_.colour_model())) {
      return nodes_[id] = add({.name = "the input",
                               .where = model_.input.where,
                               .op = make_source(layout_.precision, feed_.subscribe(id, *channel)),
                               .initial = model_.initial_value()});
    }
    const Module& module = *modules_.at(id);
    const int index = add({.name = "the module '" + id + "'",
                           .where = module.where,
                           .op = factory_of(module_types(), module.type)(
                               {module.parameters, module.ports, layout_, dt_}),
                           .initial = model_.initial_value(module)});
    unwired_.emplace_back(index, &module);
    return nodes_[id] = index;
  }

  Edge edge_for(const Connection& connection, const std::string& name) {
    std::vector<Edge> edges;
    for (const Operand& operand : connection.operands) {
      edges.push_back(operand.source == zeros_id
                          ? constant(0)
                          : Edge{node_for(operand.source), connection.delay_of(operand)});
    }
    if (edges.size() == 1 && connection.weight == 1) return edges[0];
    return {add_sum(connection, name, std::move(edges))};
  }

  int add_sum(const Connection& connection, const std::string& name, std::vector<Edge> edges) {
    std::string operations;
    for (const Operand& operand : connection.operands) operations += operand.operation;
    return add({.name = name,
                .where = connection.where,
                .op = make_sum(layout_.precision, operations, connection.weight),
                .inputs = std::move(edges)});
  }

  const Model& model_;
  Feed& feed_;
  Layout layout_;
  double dt_;
  std::unordered_map<std::string, const Module*> modules_;
  std::unordered_map<std::string, int> nodes_;
  std::vector<std::pair<int, const Module*>> unwired_;
  Graph graph_;
};

}  // namespace

LoweredModel lower(const Model& model, const std::vector<Connection>& readings, Feed& feed,
                   double dt) {
  Lowering lowering(model, feed, dt);
  LoweredModel lowered;
  for (const Connection& reading : readings) lowered.observed.push_back(lowering.observe(reading));
  lowered.graph = lowering.finish();
  return lowered;
}

}  // namespace retina
