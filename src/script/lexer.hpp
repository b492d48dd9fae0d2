#pragma once

#include <string>
#include <string_view>

#include "script/typography.hpp"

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

/// Cuts a UTF-8 text into tokens, less its comments.
class Lexer {
 public:
  explicit Lexer(std::string_view text) : text_(text) {}

  /// Of kind `end`, once the text is used up.
  Token next();

 private:
  [[nodiscard]] std::string_view rest() const { return text_.substr(at_); }
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  [[nodiscard]] std::size_t block_comment() const;

  std::string_view take(std::size_t length);
  void skip_blanks();
  Token word(Token token);
  Token quoted(Token token, Spellings quotes);

  std::string_view text_;
  std::size_t at_ = 0;
  int line_ = 1;
  bool starts_line_ = true;
};

}  // namespace retina
