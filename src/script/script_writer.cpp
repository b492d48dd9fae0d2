#include "script/script_writer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"

namespace retina {
namespace {

/// Stands for a space at which a line may break. No quoted text holds one.
constexpr char soft_space = '\n';

std::string joined(const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items) {
    if (!text.empty() && !item.empty()) (text += ',') += soft_space;
    text += item;
  }
  return text;
}

}  // namespace

std::string ScriptWriter::quoted(std::string_view text) {
  std::string escaped = "'";
  for (const char c : printable(text)) {
    if (c == '\'' || c == '\\') escaped += '\\';
    escaped += c;
  }
  return escaped + "'";
}

std::string ScriptWriter::list(const std::vector<std::string>& items) {
  return "[" + joined(items) + "]";
}

std::string ScriptWriter::dictionary(const Entries& entries) {
  std::vector<std::string> items;
  for (const auto& [name, value] : entries) {
    if (!value.empty()) items.push_back(quoted(name) + ": " + value);
  }
  return items.empty() ? "" : "{" + joined(items) + "}";
}

void ScriptWriter::comment(std::string_view text) {
  text_ += fmt::format("{}# {}\n", text_.empty() ? "" : "\n", printable(text));
}

void ScriptWriter::assign(std::string_view name, std::string_view value, std::string_view remark) {
  add_wrapped(fmt::format("{} = {}{}{}", name, value, remark.empty() ? "" : "  # ", remark));
}

void ScriptWriter::call(std::string_view statement, const std::vector<std::string>& arguments) {
  add_wrapped(fmt::format("retina.{}({})", statement, joined(arguments)));
}

void ScriptWriter::add_wrapped(std::string_view line) {
  constexpr std::size_t width = 100;
  constexpr std::string_view indent = "    ";
  for (std::size_t column = 0; !line.empty();) {
    const std::string_view word = line.substr(0, line.find(soft_space));
    line.remove_prefix(std::min(word.size() + 1, line.size()));
    const bool breaks = column > 0 && column + 1 + word.size() > width;
    if (column > 0) text_ += breaks ? fmt::format("\n{}", indent) : " ";
    column = (breaks ? indent.size() : column + 1) + word.size();
    text_ += word;
  }
  text_ += '\n';
}

}  // namespace retina
