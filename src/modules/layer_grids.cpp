#include "modules/layer_grids.hpp"

#include <fmt/core.h>

#include <deque>

#include "modules/module.hpp"

namespace retina {
namespace {

std::string in_words(const Grid& grid) {
  return grid.listed ? fmt::format("a list of {} cells", grid.width)
                     : fmt::format("{} x {} cells", grid.width, grid.height);
}

Grid grid_of(const Model& model, const Module& module, const Grid& input, std::uint64_t seed,
             Diagnostics& diagnostics) {
  const auto place = type_named(module_types(), module.type).declaration.grid;
  return place ? place({model, module.parameters, input, {seed, module.id}, diagnostics}) : input;
}

/// By source; the built-in ones count as `input_id`. Zeros fit any grid.
std::unordered_map<std::string, std::vector<const Module*>> find_readers(const Model& model) {
  std::unordered_map<std::string, std::vector<const Module*>> readers;
  for (const Module& module : model.modules) {
    for (const std::optional<Connection>& port : module.inputs) {
      if (!port) continue;
      for (const Operand& operand : port->operands) {
        if (operand.source == zeros_id) continue;
        readers[find_channel(operand.source) ? std::string(input_id) : operand.source].push_back(
            &module);
      }
    }
  }
  return readers;
}

}  // namespace

LayerGrids::LayerGrids(const Model& model, const Grid& frame, std::uint64_t seed,
                       Diagnostics& diagnostics)
    : frame_(frame) {
  auto readers = find_readers(model);
  const auto hand_on = [&](const Module* start) {
    std::deque<std::pair<const Module*, Grid>> waiting{{start, frame}};
    for (; !waiting.empty(); waiting.pop_front()) {
      const auto& [module, input] = waiting.front();
      if (modules_.contains(module->id)) continue;
      const Ends& ends =
          modules_[module->id] = {input, grid_of(model, *module, input, seed, diagnostics)};
      for (const Module* reader : readers[module->id]) waiting.emplace_back(reader, ends.output);
    }
  };
  for (const Module* reader : readers[std::string(input_id)]) hand_on(reader);
  // Modules without a source sample the frame or read nothing. What even they do not reach has the
  // frame's grid.
  for (const Module& module : model.modules) {
    if (std::ranges::none_of(module.inputs, [](const auto& port) { return port.has_value(); }))
      hand_on(&module);
  }
  for (const Module& module : model.modules) hand_on(&module);

  for (const Module& module : model.modules) {
    const Operand* first = nullptr;
    for (const std::optional<Connection>& port : module.inputs) {
      if (port) first = check_alike(*port, first);
    }
    if (first && of(first->source) != input_of(module.id)) {
      throw InputError(fmt::format("the stimulus does not reach '{}', so it cannot read {}",
                                   module.id, in_words(of(first->source))),
                       first->where);
    }
  }
}

const Grid& LayerGrids::of(const std::string& id) const {
  const auto module = modules_.find(id);
  return module == modules_.end() ? frame_ : module->second.output;
}

const Grid& LayerGrids::of(const Connection& connection) const {
  const Operand* first = check_alike(connection, nullptr);
  return first ? of(first->source) : frame_;
}

const Operand* LayerGrids::check_alike(const Connection& connection, const Operand* first) const {
  for (const Operand& operand : connection.operands) {
    if (operand.source == zeros_id) continue;
    if (!first) first = &operand;
    if (of(operand.source) == of(first->source)) continue;
    throw InputError(
        fmt::format("'{}' ({}) and '{}' ({}) meet here, but their cells are not in the same places",
                    first->source, in_words(of(first->source)), operand.source,
                    in_words(of(operand.source))),
        operand.where);
  }
  return first;
}

}  // namespace retina
