#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/error.hpp"

namespace retina {

/// What an expression in a script comes to. Braces and brackets both make lists, and `{'k': v}` is
/// the list of 'k' and v, so that the dialects differ no further.
struct Value {
  enum class Kind { number, text, list };
  Kind kind = Kind::text;
  std::string text;  ///< For a number, how to show it.
  double number = 0;
  std::vector<Value> items;
  Location where;

  static Value of(double number, Location where);
  static Value of(std::string text, Location where);

  [[nodiscard]] bool is_list() const { return kind == Kind::list; }

  /// The value inside any lists of one item, as in PixelsPerDegree({'5'}).
  [[nodiscard]] const Value& unwrapped() const {
    return items.size() == 1 ? items[0].unwrapped() : *this;
  }

  /// A number, or a text that spells one.
  [[nodiscard]] std::optional<double> as_number() const;

  /// As a message would show it.
  [[nodiscard]] std::string shown() const;
};

/// retina.name(arguments)
struct Call {
  std::string name;
  std::vector<Value> arguments;
  Location where;
  bool broken = false;  ///< Its error is reported, and `arguments` holds those before the error.
};

}  // namespace retina
