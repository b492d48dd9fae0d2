#include "script/arithmetic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/limits.hpp"
#include "core/text.hpp"

namespace retina {
namespace {

double operand(const Value& value) {
  if (const std::optional<double> number = value.as_number()) return *number;
  throw InputError(
      fmt::format("arithmetic needs a number, not {}{}", value.shown(),
                  value.is_list() ? "" : "; a sum of modules is written ['a', '-', 'b']"),
      value.where);
}

Value finite(double result, const Location& where) {
  if (!std::isfinite(result)) throw InputError("this does not come to a finite number", where);
  return Value::of(result, where);
}

double calculate(const std::string& operation, double a, double b) {
  if (operation == "+") return a + b;
  if (operation == "-") return a - b;
  if (operation == "*") return a * b;
  if (operation == "/") return a / b;
  if (operation == "**") return std::pow(a, b);
  double remainder = std::fmod(a, b);
  if (remainder != 0 && (remainder < 0) != (b < 0)) remainder += b;
  return operation == "%" ? remainder : std::round((a - remainder) / b);
}

}  // namespace

Value apply_operator(const std::string& operation, const Value& left, const Value& right,
                     const Location& where) {
  if (operation == "+" && left.kind == Value::Kind::text && right.kind == Value::Kind::text) {
    if (left.as_number() && right.as_number())
      throw InputError("to add numbers, write them without quotes", where);
    if (left.text.size() + right.text.size() > limits::joined_text_bytes) {
      throw InputError(
          fmt::format("this text is longer than the limit of {} bytes", limits::joined_text_bytes),
          where);
    }
    return Value::of(left.text + right.text, left.where);
  }
  const double first = operand(left);
  Value result = finite(calculate(operation, first, operand(right)), where);
  result.where = left.where;
  return result;
}

Value apply_function(const std::string& name, const std::vector<Value>& arguments,
                     const Location& where) {
  static const std::map<std::string, double (*)(double)> functions{
      {"abs", std::fabs},        {"cos", std::cos},
      {"exp", std::exp},         {"float", [](double x) { return x; }},
      {"int", std::trunc},       {"log", std::log},
      {"round", std::nearbyint}, {"sin", std::sin},
      {"sqrt", std::sqrt}};
  std::vector<double> numbers(arguments.size());
  std::ranges::transform(arguments, numbers.begin(), operand);
  if (name == "min" || name == "max") {
    if (numbers.size() < 2) throw InputError(name + "() takes two or more numbers", where);
    return finite(name == "min" ? std::ranges::min(numbers) : std::ranges::max(numbers), where);
  }
  const auto function = functions.find(name);
  if (function == functions.end()) {
    std::vector<std::string> known{"min", "max"};
    for (const auto& each : functions) known.push_back(each.first);
    throw InputError(fmt::format("unknown function '{}'{}", name, suggest(name, known)), where);
  }
  if (numbers.size() != 1) throw InputError(name + "() takes one number", where);
  return finite(function->second(numbers[0]), where);
}

}  // namespace retina
