#include "cli/reference.hpp"

#include <fmt/core.h>

#include <sstream>

#include "core/text.hpp"
#include "model/model.hpp"

namespace retina {
namespace {

struct Section {
  const char* title;
  const char* usage;
  std::vector<Declaration> types;
};

std::vector<Section> sections_of(const Catalogue& catalogue) {
  return {
      {"Modules", "retina.Create(type, id, {parameters})", catalogue.modules},
      {"Inputs", "retina.Input(type, {parameters})", catalogue.inputs},
      {"Multimeters", "retina.Multimeter(type, title, id, {parameters})", catalogue.multimeters},
      {"Outputs", "retina.Output(type, id, file, {parameters})", catalogue.outputs},
      {"Other statements",
       "",
       {settings_declaration(), connection_declaration(), show_declaration()}}};
}

std::string indented(const std::string& text) {
  std::istringstream lines(text);
  std::string result;
  for (std::string line; std::getline(lines, line);) result += "    " + line + "\n";
  return result.empty() ? "" : result + "\n";
}

std::string meaning_of(const Parameter& parameter) {
  return parameter.aliases.empty()
             ? parameter.meaning
             : fmt::format("{} (also '{}')", parameter.meaning, list_in_words(parameter.aliases));
}

std::string default_of(const Parameter& parameter) {
  return parameter.required ? "required" : parameter.fallback;
}

std::string as_text(const Declaration& type, const Section& section) {
  std::string text = fmt::format("{}: {}\n\n{}{}", type.name, type.summary, indented(section.usage),
                                 indented(type.equation));
  for (const Parameter& parameter : type.parameters) {
    std::string facts = parameter.allowed();
    if (!parameter.unit.empty()) facts += "; unit: " + parameter.unit;
    if (!default_of(parameter).empty())
      facts += (parameter.required ? "; " : "; default: ") + default_of(parameter);
    text +=
        fmt::format("  {:<26}{}\n  {:<26}{}\n", parameter.name, meaning_of(parameter), "", facts);
  }
  return text;
}

std::string as_markdown(const Declaration& type) {
  std::string text = fmt::format(
      "\n### {}\n\n{}\n\n{}| Parameter | Meaning | Unit | Value | Default "
      "|\n|---|---|---|---|---|\n",
      type.name, type.summary, indented(type.equation));
  for (const Parameter& parameter : type.parameters) {
    text += fmt::format("| `{}` | {} | {} | {} | {} |\n", parameter.name, meaning_of(parameter),
                        parameter.unit, parameter.allowed(), default_of(parameter));
  }
  return text;
}

}  // namespace

std::string list_types(const Catalogue& catalogue) {
  std::string text;
  for (const Section& section : sections_of(catalogue)) {
    text += fmt::format("{}:  {}\n", section.title, section.usage);
    for (const Declaration& type : section.types)
      text +=
          fmt::format("  {:<30}{}\n", type.name, type.summary.substr(0, type.summary.find(". ")));
    text += "\n";
  }
  return text + "'retina modules TYPE' gives a type's equation and parameters.\n";
}

std::string describe_type(const Catalogue& catalogue, const std::string& name) {
  std::string text;
  std::vector<std::string> known;
  for (const Section& section : sections_of(catalogue)) {
    for (const Declaration& type : section.types) {
      known.push_back(type.name);
      if (same_name(type.name, name)) text += (text.empty() ? "" : "\n") + as_text(type, section);
    }
  }
  if (text.empty())
    throw InputError(fmt::format("there is no type '{}'{}", name, suggest(name, known)));
  return text;
}

std::string reference_page(const Catalogue& catalogue) {
  std::string text =
      "# Reference\n\n"
      "Every type and parameter, as `retina modules --markdown` prints them. x is a module's input "
      "and y\n"
      "its output; dt is the step and t the time, in ms. [language.md](language.md) explains the "
      "statements.\n";
  for (const Section& section : sections_of(catalogue)) {
    text += fmt::format("\n## {}\n", section.title);
    if (*section.usage != '\0') text += fmt::format("\n`{}`\n", section.usage);
    for (const Declaration& type : section.types) text += as_markdown(type);
  }
  return text;
}

}  // namespace retina
