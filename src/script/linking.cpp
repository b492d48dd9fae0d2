#include "script/linking.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/digraph.hpp"
#include "core/limits.hpp"
#include "core/text.hpp"

namespace retina {
namespace {

/// A module or output, with the connections that arrive at it.
struct Target {
  const DraftComponent* draft;
  bool is_output;
  std::vector<Connection> currents;
  std::vector<Connection> conductances;
};

class Linker {
 public:
  Linker(const Draft& draft, Diagnostics& diagnostics) : draft_(draft), diagnostics_(diagnostics) {}

  Model link() {
    link_settings_and_input();
    for (const DraftComponent& module : draft_.modules) declare(module, false);
    for (const DraftComponent& output : draft_.outputs) declare(output, true);
    for (const DraftConnection& connection : draft_.connections) connect(connection);
    for (const DraftComponent& module : draft_.modules)
      diagnostics_.attempt(module.where, [&] { add_module(module); });
    for (const DraftComponent& output : draft_.outputs) add_output(output);
    for (const DraftComponent& multimeter : draft_.multimeters)
      add_reader(multimeter, Severity::error, model_.multimeters);
    for (const DraftComponent& window : draft_.shown)
      add_reader(window, Severity::warning, model_.shown);
    std::erase_if(model_.shown,
                  [](const Observer& window) { return !window.parameters.flag("Show"); });
    return std::move(model_);
  }

 private:
  std::optional<Component> component_of(const DraftComponent& draft) {
    if (!draft.type) return std::nullopt;
    std::optional<Parameters> parameters =
        resolve(*draft.type, draft.arguments, draft.where, diagnostics_);
    if (!parameters) return std::nullopt;
    return Component{draft.type->name, draft.id, std::move(*parameters), draft.where};
  }

  void link_settings_and_input() {
    const std::optional<Component> settings = component_of(draft_.settings);
    model_.settings =
        settings ? settings->parameters : *resolve(settings_declaration(), {}, {}, diagnostics_);
    model_.ends_with_input = draft_.ends_with_input;
    if (!draft_.input)
      return diagnostics_.error({},
                                "the script has no retina.Input(...); add one, or give --input");
    const std::optional<Component> input = component_of(*draft_.input);
    if (!input || !settings) return;
    model_.input = *input;
    if (!find_parameter(*draft_.input->type, "InputFramePeriod") &&
        model_.settings.number_or("NRepetitions", 1) != 1) {
      model_.settings.warn_unused({"NRepetitions"}, "on an input that is not a sequence",
                                  diagnostics_);
    }
  }

  void declare(const DraftComponent& draft, bool is_output) {
    if (find_channel(draft.id) || (draft.id == output_id && !is_output)) {
      diagnostics_.error(draft.where,
                         fmt::format("the id '{}' is built in; choose another", draft.id));
    }
    const auto [entry, is_new] = targets_.try_emplace(draft.id, Target{&draft, is_output});
    if (!is_new)
      diagnostics_.error(draft.where, fmt::format("the id '{}' was already created on {}", draft.id,
                                                  entry->second.draft->where.brief()));
  }

  [[nodiscard]] bool is_layer(const std::string& id) const {
    const auto target = targets_.find(id);
    return target != targets_.end() ? !target->second.is_output
                                    : std::ranges::count(built_in_sources(), id) > 0;
  }

  void report_unknown(const Operand& operand, Severity severity, std::vector<std::string> known,
                      bool outputs_count) {
    // Seeking the nearest name takes time, and past this many messages nobody reads on.
    constexpr int most_suggestions = 200;
    const bool suggests = ++unknown_ids_ <= most_suggestions;
    for (auto target = targets_.begin(); suggests && target != targets_.end(); ++target) {
      if (outputs_count || !target->second.is_output) known.push_back(target->first);
    }
    std::string message = fmt::format("there is no module '{}'", operand.source);
    if (severity == Severity::warning) message += ", so this line is ignored";
    message += suggest(operand.source, known);
    if (severity == Severity::error) {
      diagnostics_.error(operand.where, message);
    } else {
      diagnostics_.warn(operand.where, message);
    }
  }

  void connect(const DraftConnection& draft) {
    const auto target = targets_.find(draft.target.source);
    const bool couples = draft.target.source == output_id;
    bool sound = true;
    for (const Operand& operand : draft.operands) {
      if (is_layer(operand.source)) continue;
      report_unknown(operand,
                     couples && target == targets_.end() ? Severity::warning : Severity::error,
                     built_in_sources(), false);
      sound = false;
    }
    Connection connection{.operands = draft.operands, .where = draft.where};
    if (const auto parameters =
            resolve(connection_declaration(), draft.arguments, draft.where, diagnostics_)) {
      connection.weight = parameters->number("weight");
      if (parameters->given("delay")) connection.delay = parameters->integer("delay");
    }
    if (couples && sound) model_.coupled.push_back(connection);
    if (target != targets_.end()) {
      const bool has_ports =
          target->second.draft->type != nullptr && target->second.draft->type->ports != nullptr;
      (draft.is_conductance && has_ports ? target->second.conductances : target->second.currents)
          .push_back(connection);
    } else if (!couples) {
      report_unknown(draft.target, Severity::error, {std::string(output_id)}, true);
    }
  }

  /// The connection of something that has one input.
  std::optional<Connection> only_input(const Target& target) {
    const std::vector<Connection>& all = target.currents;
    for (std::size_t i = 1; i < all.size(); ++i) {
      diagnostics_.warn(
          all[i].where,
          fmt::format("'{}' has one input, so this connection on {} replaces the one on {}; to add "
                      "them, connect ['a', '+', 'b']",
                      target.draft->id, all[i].where.brief(), all[i - 1].where.brief()));
    }
    return all.empty() ? std::nullopt : std::optional(all.back());
  }

  static void fill_ports(Module& module, const std::vector<Connection>& connections, int ports,
                         std::string_view kind) {
    if (ports > limits::ports) {
      throw InputError(fmt::format("'{}' has {} {} ports; the limit is {}", module.id, ports, kind,
                                   limits::ports));
    }
    if (std::ssize(connections) > ports) {
      const Setting* potentials = module.parameters.find("E");
      const bool has_leak = kind == "conductance" && potentials != nullptr && potentials->is_list;
      throw InputError(
          fmt::format("'{}' ({}) has {} {} port{} to connect to, and this is one more{}", module.id,
                      module.where.brief(), ports, kind, ports == 1 ? "" : "s",
                      has_leak
                          ? "; where E is a list, the last port is the leak and takes no connection"
                          : ""),
          connections[ports].where);
    }
    module.inputs.insert(module.inputs.end(), connections.begin(), connections.end());
    module.inputs.resize(module.inputs.size() + ports - connections.size());
  }

  void add_module(const DraftComponent& draft) {
    std::optional<Component> component = component_of(draft);
    const Target& target = targets_.at(draft.id);
    if (!component || target.draft != &draft) return;
    Module module{std::move(*component), {.currents = 1}};
    if (draft.type->ports) {
      module.ports = draft.type->ports(
          module.parameters,
          {static_cast<int>(target.currents.size()), static_cast<int>(target.conductances.size())});
      fill_ports(module, target.currents, module.ports.currents, "current");
      fill_ports(module, target.conductances, module.ports.conductances, "conductance");
    } else {
      module.inputs = {only_input(target)};
    }
    if (target.currents.empty() && target.conductances.empty() && !module.inputs.empty()) {
      diagnostics_.warn(draft.where,
                        fmt::format("nothing is connected to '{}', so it reads {} for ever",
                                    draft.id, model_.open_port_value(module)));
    }
    model_.add_module(std::move(module));
  }

  void add_output(const DraftComponent& draft) {
    std::optional<Component> component = component_of(draft);
    if (!component || targets_.at(draft.id).draft != &draft) return;
    if (std::optional<Connection> input = only_input(targets_.at(draft.id))) {
      model_.outputs.push_back({std::move(*component), std::move(*input)});
    } else {
      diagnostics_.warn(
          draft.where, fmt::format("nothing is connected to '{}', so it writes no file", draft.id));
    }
  }

  void add_reader(const DraftComponent& draft, Severity if_unknown,
                  std::vector<Observer>& observers) {
    std::optional<Component> component = component_of(draft);
    if (draft.source.source != input_id && !is_layer(draft.source.source)) {
      report_unknown(draft.source, if_unknown, {std::string(input_id)}, false);
    } else if (component) {
      observers.push_back(
          {std::move(*component), direct_reading(draft.source.source, draft.source.where)});
    }
  }

  const Draft& draft_;
  Diagnostics& diagnostics_;
  std::map<std::string, Target> targets_;
  int unknown_ids_ = 0;
  Model model_;
};

void check_loops_have_delay(const Model& model, Diagnostics& diagnostics) {
  std::vector<std::vector<int>> same_step(model.modules.size());
  std::vector<std::vector<const Connection*>> carriers(model.modules.size());
  for (std::size_t i = 0; i < model.modules.size(); ++i) {
    for (const std::optional<Connection>& port : model.modules[i].inputs) {
      if (!port || port->delay != 0) continue;
      for (const Operand& operand : port->operands) {
        const auto source = model.module_numbers.find(operand.source);
        if (source == model.module_numbers.end()) continue;
        same_step[i].push_back(source->second);
        carriers[i].push_back(&*port);
      }
    }
  }
  for (std::vector<int>& loop : strong_components(same_step)) {
    std::ranges::sort(loop);
    const std::vector<int>& sources = same_step[loop[0]];
    const auto inside = std::ranges::find_if(
        sources, [&](int source) { return std::ranges::binary_search(loop, source); });
    if (inside == sources.end()) continue;
    std::vector<std::string> names(loop.size());
    std::ranges::transform(loop, names.begin(),
                           [&](int i) { return "'" + model.modules[i].id + "'"; });
    diagnostics.error(
        carriers[loop[0]][inside - sources.begin()]->where,
        fmt::format(
            "the loop through {} has no delay; give one of its connections a delay of 1 or more",
            list_in_words(names, "and")));
  }
}

}  // namespace

Model link_model(const Draft& draft, Diagnostics& diagnostics) {
  if (draft.modules.size() > limits::modules) {
    throw InputError(fmt::format("the script has {} modules; the limit is {}", draft.modules.size(),
                                 limits::modules),
                     draft.modules[limits::modules].where);
  }
  Model model = Linker(draft, diagnostics).link();
  check_loops_have_delay(model, diagnostics);
  return model;
}

}  // namespace retina
