#pragma once

#include <string>
#include <unordered_map>

#include "model/model.hpp"

namespace retina {

/// Where the cells of each layer are. A module has its input's grid, unless its type gives it one.
class LayerGrids {
 public:
  /// Throws InputError if unlike layers meet, or a module cannot place its cells.
  LayerGrids(const Model& model, const Grid& frame, std::uint64_t seed, Diagnostics& diagnostics);

  /// Of a module or a built-in source.
  [[nodiscard]] const Grid& of(const std::string& id) const;

  /// Throws InputError if the connection adds unlike layers.
  [[nodiscard]] const Grid& of(const Connection& connection) const;

  [[nodiscard]] const Grid& input_of(const std::string& module_id) const {
    return modules_.at(module_id).input;
  }

 private:
  struct Ends {
    Grid input;
    Grid output;
  };

  /// Returns the first operand that has a grid, given the one that was `first` before.
  const Operand* check_alike(const Connection& connection, const Operand* first) const;

  Grid frame_;
  std::unordered_map<std::string, Ends> modules_;
};

}  // namespace retina
