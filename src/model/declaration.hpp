#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/grid.hpp"
#include "core/random.hpp"
#include "model/parameters.hpp"

namespace retina {

struct Model;

/// How many ports of each kind take a connection.
struct Ports {
  int currents = 0;
  int conductances = 0;
};

/// What decides where a module's cells are.
struct GridSetup {
  const Model& model;
  const Parameters& parameters;
  const Grid& input;
  RandomStream random;
  Diagnostics& diagnostics;
};

/// A type of module, input, multimeter or output, as scripts and the manual see it.
struct Declaration {
  std::string name;
  std::string summary;
  std::string equation;
  std::vector<Parameter> parameters;

  /// Checks that involve several parameters. Reports to the diagnostics, or throws InputError.
  void (*check)(const Parameters&, Diagnostics&) = nullptr;

  /// For a module with several ports: its ports, given how many are connected. Others have one.
  Ports (*ports)(const Parameters&, Ports connected) = nullptr;

  /// For a module whose cells are not where its input's are. Throws InputError.
  Grid (*grid)(const GridSetup&) = nullptr;

  bool fires = false;  ///< Whether a module gives the times of spikes.
};

/// Every type that a script may name.
struct Catalogue {
  std::vector<Declaration> modules;
  std::vector<Declaration> inputs;
  std::vector<Declaration> multimeters;
  std::vector<Declaration> outputs;
};

/// A declaration, with the function that brings it to life.
template <class Factory>
struct Type {
  Declaration declaration;
  Factory* make = nullptr;
};

template <class Factory>
const Type<Factory>& type_named(const std::vector<Type<Factory>>& types, const std::string& name) {
  for (const Type<Factory>& type : types) {
    if (type.declaration.name == name) return type;
  }
  throw std::logic_error("no type is named " + name);
}

template <class Factory>
std::vector<Declaration> declarations_of(const std::vector<Type<Factory>>& types) {
  std::vector<Declaration> declarations(types.size());
  std::ranges::transform(types, declarations.begin(), &Type<Factory>::declaration);
  return declarations;
}

}  // namespace retina
