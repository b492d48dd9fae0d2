#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/error.hpp"

namespace retina {

struct Token {
  enum class Kind { name, number, text, symbol, invalid, end };
  Kind kind = Kind::end;
  std::string text;  ///< A text without its quotes; for an invalid token, what is wrong.
  int line = 0;
  std::size_t offset = 0;
  bool starts_line = false;

  [[nodiscard]] bool is(std::string_view symbol) const {
    return kind == Kind::symbol && text == symbol;
  }
};

/// The tokens of a UTF-8 text, less its comments. The last is of kind `end`.
std::vector<Token> tokenise(std::string_view text);

/// Replaces the typographic minus signs and spaces that come with text pasted from a PDF.
std::string plain_signs(std::string_view text);

}  // namespace retina
