#include "script/script.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "core/limits.hpp"
#include "core/text.hpp"
#include "script/linking.hpp"
#include "script/overriding.hpp"

namespace retina {
namespace {

std::vector<Setting> plain_variables(const Variables& variables) {
  std::vector<Setting> settings;
  for (const auto& [name, value] : variables) {
    if (value.kind == Value::Kind::number)
      settings.push_back({.name = name, .numbers = {value.number}});
    if (value.kind == Value::Kind::text)
      settings.push_back({.name = name, .kind = Kind::text, .text = value.text});
  }
  return settings;
}

}  // namespace

SourceText read_source(const std::filesystem::path& path) {
  const auto fault = [&](const std::string& cause) {
    return InputError(fmt::format("cannot read '{}': {}", path.string(), cause));
  };
  const std::string too_long =
      fmt::format("it is longer than the limit of {} MB", limits::script_bytes >> 20);
  std::error_code no_size;  // As for a pipe.
  if (file_size(path, no_size) > limits::script_bytes && !no_size) throw fault(too_long);
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  for (std::array<char, 16384> piece{}; file.read(piece.data(), piece.size()).gcount() > 0;) {
    bytes.append(piece.data(), file.gcount());
    if (std::ssize(bytes) > limits::script_bytes) throw fault(too_long);
  }
  if (!file.eof()) throw fault(std::generic_category().message(errno));
  SourceText source{path.string(), decode_text(bytes)};
  if (source.text.find('\0') != std::string::npos) throw fault("it is not a text file");
  return source;
}

Model read_script(SourceText source, const Overrides& overrides, const Catalogue& catalogue,
                  Diagnostics& diagnostics) {
  const auto shared = std::make_shared<const SourceText>(std::move(source));
  const std::vector<Argument> assignments = read_assignments(overrides, diagnostics);
  Variables fixed;
  for (const Argument& assignment : assignments) fixed[assignment.name] = assignment.value;
  const ParsedScript parsed = parse_script(shared, fixed, diagnostics);
  Draft draft = make_draft(parsed.calls, catalogue, diagnostics);
  apply_overrides(overrides, assignments, parsed.variables, catalogue, draft, diagnostics);
  Model model = link_model(draft, diagnostics);
  model.variables = plain_variables(parsed.variables);
  model.script = shared->name;
  model.frame_files = overrides.frame_files;
  return model;
}

}  // namespace retina
