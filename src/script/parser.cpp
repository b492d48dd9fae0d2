#include "script/parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "core/limits.hpp"
#include "core/text.hpp"
#include "script/arithmetic.hpp"
#include "script/lexer.hpp"

// statement = "retina" "." name "(" items [")"]  |  name "=" sum  |  "import" ...
// items     = { (name "=" sum | sum [":" sum] | "+" | "-" | "/") [","] }
// sum       = product { ("+" | "-") product }
// product   = signed { ("*" | "/" | "//" | "%") signed }
// signed    = ("+" | "-") signed  |  atom ["**" signed]
// atom      = number | text | name | name "(" items ")" | list
// list      = "(" items ")" | "{" items "}" | "[" items "]"
namespace retina {
namespace {

using Kind = Token::Kind;

/// The number of values in `value`, and how deep they are nested.
std::pair<std::size_t, int> measure(const Value& value) {
  std::pair<std::size_t, int> total{1 + value.text.size() / 64, 1};
  for (const Value& item : value.items) {
    const auto [size, depth] = measure(item);
    total = {total.first + size, std::max(total.second, depth + 1)};
  }
  return total;
}

class Parser {
 public:
  Parser(std::shared_ptr<const SourceText> source, std::string_view text, bool has_lines)
      : source_(std::move(source)),
        lexer_(text),
        ahead_{lexer_.next(), lexer_.next(), lexer_.next()},
        has_lines_(has_lines) {}

  ParsedScript script(const Variables& fixed, Diagnostics& diagnostics) {
    while (peek().kind != Kind::end) {
      const std::size_t start = peek().offset;
      depth_ = 0;
      brackets_ = 0;
      if (diagnostics.attempt({}, [&] { statement(fixed); })) continue;
      while (peek().offset == start || !at_statement()) take();
    }
    return std::move(script_);
  }

  Value whole_value() {
    Value value = sum();
    if (peek().kind != Kind::end) unexpected("the end");
    return value;
  }

 private:
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const { return ahead_.at(ahead); }

  /// Moves on by so many tokens, and returns the text of the last that it passes.
  std::string take(int count = 1) {
    std::string text;
    for (; count > 0; --count) {
      text = std::move(ahead_.front().text);
      std::shift_left(ahead_.begin(), ahead_.end(), 1);
      ahead_.back() = lexer_.next();
    }
    return text;
  }

  [[nodiscard]] Location here() const {
    return {source_, peek().offset, has_lines_ ? peek().line : 0};
  }
  [[nodiscard]] bool at_assignment() const { return peek().kind == Kind::name && peek(1).is("="); }

  [[nodiscard]] bool at_statement() const {
    const bool at_call =
        peek().kind == Kind::name && same_name(peek().text, "retina") && peek(1).is(".");
    return peek().kind == Kind::end || (peek().starts_line && (at_call || at_assignment()));
  }

  bool accept(std::string_view symbol) {
    const bool found = peek().is(symbol);
    if (found) take();
    return found;
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    if (peek().kind == Kind::invalid) throw InputError(peek().text, here());
    const std::string found =
        peek().kind == Kind::end ? "the end of the script" : "'" + peek().text + "'";
    throw InputError(fmt::format("expected {}, but found {}", wanted, found), here());
  }

  void statement(const Variables& fixed) {
    if (peek().kind == Kind::name && peek().text == "import") {
      for (take(); !peek().starts_line && peek().kind != Kind::end;) take();
    } else if (at_assignment()) {
      assignment(fixed);
    } else if (peek().kind == Kind::name && peek(1).is(".")) {
      call();
    } else {
      unexpected("a statement, such as retina.Create(...) or tau = 20");
    }
    if (!peek().starts_line && peek().kind != Kind::end) unexpected("the end of the line");
  }

  void assignment(const Variables& fixed) {
    const std::string name = peek().text;
    take(2);
    try {
      Value value = sum();
      script_.variables[name] = fixed.contains(name) ? fixed.at(name) : value;
    } catch (const InputError&) {
      script_.variables[name] = Value::of(1, here());  // So that its uses are not reported too.
      throw;
    }
  }

  void call() {
    if (!same_name(peek().text, "retina")) unexpected("'retina'");
    take(2);
    if (peek().kind != Kind::name) unexpected("the name of a statement");
    Call& made =
        script_.calls.emplace_back(Call{.name = peek().text, .where = here(), .broken = true});
    take();
    const Location opening = here();
    if (!accept("(")) unexpected("'('");
    items(")", opening, made.arguments, true);
    made.broken = false;
  }

  /// COREM's scripts leave out the ")" of a statement, and the "," before "{".
  /// Returns whether there was a comma.
  bool items(std::string_view closer, const Location& opening, std::vector<Value>& list,
             bool may_stay_open = false) {
    ++brackets_;
    bool has_comma = false;
    for (bool separated = true; !accept(closer); separated = accept(",")) {
      const bool keyword_follows = separated && at_assignment();
      if (at_statement() && !keyword_follows) {
        if (may_stay_open) break;
        throw InputError(fmt::format("this has no closing '{}'", closer), opening);
      }
      if (!separated && !peek().is("{")) unexpected(fmt::format("',' or '{}'", closer));
      item(list);
      has_comma = has_comma || peek().is(",");
    }
    --brackets_;
    return has_comma;
  }

  void item(std::vector<Value>& list) {
    const bool lone_sign = (peek().is("+") || peek().is("-") || peek().is("/")) && peek(1).is(",");
    if (lone_sign) {
      list.push_back(Value::of(peek().text, here()));
      take();
    } else if (at_assignment()) {
      const Value key = Value::of(peek().text, here());
      take(2);
      Value value = sum();
      list.push_back(
          {.kind = Value::Kind::list, .items = {key, std::move(value)}, .where = key.where});
    } else {
      list.push_back(sum());
      if (accept(":")) list.push_back(sum());
    }
  }

  /// Outside brackets an expression ends with its line.
  [[nodiscard]] bool at_operator(std::initializer_list<std::string_view> operators) const {
    return (brackets_ > 0 || !peek().starts_line) &&
           std::ranges::any_of(operators, [&](auto each) { return peek().is(each); });
  }

  Value continued(const Value& left, Value (Parser::*right)()) {
    const Location where = here();
    const std::string operation = take();
    return apply_operator(operation, left, (this->*right)(), where);
  }

  Value sum() {
    Value value = product();
    while (at_operator({"+", "-"})) value = continued(value, &Parser::product);
    return value;
  }

  Value product() {
    Value value = signed_power();
    while (at_operator({"*", "/", "//", "%"})) value = continued(value, &Parser::signed_power);
    return value;
  }

  Value signed_power() {
    check_depth(++depth_);
    const bool has_sign = peek().is("+") || peek().is("-");
    Value value = has_sign ? Value::of(0, here()) : atom();
    if (has_sign || at_operator({"**"})) value = continued(value, &Parser::signed_power);
    --depth_;
    return value;
  }

  void check_depth(int depth) const {
    if (depth > limits::nesting)
      throw InputError(
          fmt::format("this is nested more than {} deep, which is the limit", limits::nesting),
          here());
  }

  Value atom() {
    const Location where = here();
    if (at_statement()) unexpected("a value");
    if (peek().kind == Kind::name) return named();
    if (peek().kind == Kind::text) return Value::of(take(), where);
    if (peek().kind == Kind::number) {
      const std::optional<double> number = parse_number(peek().text);
      if (!number) throw InputError(fmt::format("'{}' is not a finite number", peek().text), where);
      take();
      return Value::of(*number, where);
    }
    for (const std::string_view pair : {"{}", "[]", "()"}) {
      if (!accept(pair.substr(0, 1))) continue;
      Value list{.kind = Value::Kind::list, .where = where};
      const bool has_comma = items(pair.substr(1), where, list.items);
      const bool only_groups = pair == "()" && list.items.size() == 1 && !has_comma;
      return std::move(only_groups ? list.items[0] : list);
    }
    unexpected("a value");
  }

  Value named() {
    const Location where = here();
    if (peek().text == "math" && peek(1).is(".") && peek(2).kind == Kind::name) take(2);
    const std::string name = take();
    if (const Location opening = here(); !peek().starts_line && accept("(")) {
      std::vector<Value> arguments;
      items(")", opening, arguments);
      return apply_function(name, arguments, where);
    }
    if (const auto variable = script_.variables.find(name); variable != script_.variables.end())
      return copy_of(variable->second, where);
    if (name == "pi") return Value::of(std::numbers::pi, where);
    // As texts, they reach the parameter, which then says what it may be.
    if (same_name(name, "nan") || same_name(name, "inf")) return Value::of(name, where);
    if (same_name(name, "True") || same_name(name, "False")) {
      return {.kind = Value::Kind::number,
              .text = name,
              .number = same_name(name, "True") ? 1.0 : 0.0,
              .where = where};
    }
    std::vector<std::string> known{"True", "False", "pi"};
    for (const auto& variable : script_.variables) known.push_back(variable.first);
    throw InputError(
        fmt::format("'{}' has no value yet, and a text needs quotes{}", name, suggest(name, known)),
        where);
  }

  /// Lists of variables could otherwise double in size with every line.
  Value copy_of(const Value& variable, const Location& where) {
    const auto [size, depth] = measure(variable);
    check_depth(depth);
    copied_ += size - 1;
    if (size > 1 && copied_ > limits::list_items) {
      throw InputError(
          fmt::format("lists in variables have come to more than {} items, which is the limit",
                      limits::list_items),
          where);
    }
    Value value = variable;
    if (value.where.line > 0) value.where = where;  // A value from --set keeps its own place.
    return value;
  }

  std::shared_ptr<const SourceText> source_;
  Lexer lexer_;
  std::array<Token, 3> ahead_;
  bool has_lines_;
  int depth_ = 0;
  int brackets_ = 0;
  std::size_t copied_ = 0;
  ParsedScript script_;
};

}  // namespace

ParsedScript parse_script(const std::shared_ptr<const SourceText>& source, const Variables& fixed,
                          Diagnostics& diagnostics) {
  return Parser(source, source->text, true).script(fixed, diagnostics);
}

Value parse_value(const std::string& text, const Location& where) {
  try {
    Value value = Parser(where.source, text, false).whole_value();
    if (value.kind == Value::Kind::number)
      value.text = text;  // It may be meant as a name: 2024/01.
    return value;
  } catch (const InputError&) {
    return Value::of(text, where);
  }
}

}  // namespace retina
