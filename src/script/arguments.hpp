#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/declaration.hpp"
#include "script/value.hpp"

namespace retina {

struct Argument {
  std::string name;
  Value value;
  Location where;
  bool overrides = false;  ///< Replaces earlier mentions, without a warning.
};

/// Names and values in turn, with any list in the place of a name read as more of them. A last
/// value without a name is given the name `unnamed`, if there is one. Throws InputError.
std::vector<Argument> pair_up(std::span<const Value> values, const std::string& unnamed = "");

std::vector<std::string> names_of(const Declaration& declaration);
const Parameter* find_parameter(const Declaration& declaration, std::string_view name);

/// Checks the arguments against the declaration, and adds its defaults. Returns nothing after
/// errors.
std::optional<Parameters> resolve(const Declaration& declaration,
                                  const std::vector<Argument>& arguments, const Location& where,
                                  Diagnostics& diagnostics);

}  // namespace retina
