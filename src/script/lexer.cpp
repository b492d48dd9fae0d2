#include "script/lexer.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"

namespace retina {
namespace {

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

Token invalid(Token token, const char* cause) {
  token.kind = Token::Kind::invalid;
  token.text = cause;
  return token;
}

}  // namespace

Token Lexer::next() {
  skip_blanks();
  Token token{.line = line_, .offset = at_, .starts_line = std::exchange(starts_line_, false)};
  if (at_ == text_.size()) return token;
  if (match(rest(), {"'''", R"(""")"}) > 0) {
    at_ = text_.size();
    return invalid(token, "this block comment is never closed");
  }
  if (match(rest(), single_quotes) > 0) return quoted(token, single_quotes);
  if (match(rest(), double_quotes) > 0) return quoted(token, double_quotes);
  if (is_letter(peek()) || is_digit(peek()) || (peek() == '.' && is_digit(peek(1))))
    return word(token);
  token.kind = Token::Kind::symbol;
  if (const std::size_t length = match(rest(), minus_signs)) {
    at_ += length;
    token.text = "-";
    return token;
  }
  std::size_t length = std::max<std::size_t>(match(rest(), {"**", "//"}), 1);
  while (is_continuation_byte(peek(length))) ++length;
  token.text = take(length);
  return token;
}

std::string_view Lexer::take(std::size_t length) {
  const std::string_view part = rest().substr(0, length);
  at_ += part.size();
  line_ += static_cast<int>(std::ranges::count(part, '\n'));
  return part;
}

/// The length of the closed block comment that starts here, or 0.
std::size_t Lexer::block_comment() const {
  if (match(rest(), {"'''", R"(""")"}) == 0) return 0;
  const std::size_t close = rest().find(rest().substr(0, 3), 3);
  return close == std::string_view::npos ? 0 : close + 3;
}

void Lexer::skip_blanks() {
  while (at_ < text_.size()) {
    if (peek() == '\n' || peek() == ';') {
      starts_line_ = true;
      take(1);
    } else if (peek() == '#') {
      take(rest().find('\n'));
    } else if (const std::size_t length =
                   match(rest(), spaces) + match(rest(), {"\\\n"}) + block_comment()) {
      take(length);
    } else {
      return;
    }
  }
}

/// A name, or anything that starts like a number.
Token Lexer::word(Token token) {
  const bool number = !is_letter(peek());
  std::size_t length = 1;
  for (;; ++length) {
    const char c = peek(length);
    const bool signs_exponent =
        (c == '+' || c == '-') && (peek(length - 1) == 'e' || peek(length - 1) == 'E');
    if (!is_letter(c) && !is_digit(c) && (!number || (c != '.' && !signs_exponent))) break;
  }
  token.kind = number ? Token::Kind::number : Token::Kind::name;
  token.text = take(length);
  return token;
}

/// A straight quote is closed by its like, so that curly ones may stand in a title.
Token Lexer::quoted(Token token, Spellings quotes) {
  const std::string_view opening = take(match(rest(), quotes));
  while (at_ < text_.size() && peek() != '\n') {
    if (const std::size_t length =
            opening.size() == 1 ? match(rest(), {opening}) : match(rest(), quotes)) {
      take(length);
      token.kind = Token::Kind::text;
      return token;
    }
    if (match(rest(), {"\\'", "\\\"", "\\\\"}) > 0) take(1);
    token.text += take(1);
  }
  return invalid(token, "this text has no closing quote");
}

}  // namespace retina
