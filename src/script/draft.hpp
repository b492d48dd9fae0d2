#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"
#include "script/arguments.hpp"

namespace retina {

/// A statement that makes a component, with its parameters not yet checked.
struct DraftComponent {
  const Declaration* type = nullptr;  ///< Null after an error: only the id is known.
  std::string id;
  std::vector<Argument> arguments;
  Location where;
  Operand source;  ///< What a multimeter or window reads.
};

struct DraftConnection {
  std::vector<Operand> operands;
  Operand target;
  bool is_conductance = false;
  std::vector<Argument> arguments;
  Location where;
};

/// A script's statements, sorted by kind and freed of their dialects.
struct Draft {
  DraftComponent settings;
  std::optional<DraftComponent> input;
  std::vector<DraftComponent> modules;
  std::vector<DraftComponent> multimeters;
  std::vector<DraftComponent> outputs;
  std::vector<DraftComponent> shown;
  std::vector<DraftConnection> connections;
  bool ends_with_input = false;
};

Draft make_draft(const std::vector<Call>& calls, const Catalogue& catalogue,
                 Diagnostics& diagnostics);

/// The declaration with this name, in any letter case. Throws InputError, calling it a `what`.
const Declaration& find_type(const std::vector<Declaration>& types, const Value& name,
                             std::string_view what);

}  // namespace retina
