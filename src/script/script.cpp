#include "script/script.hpp"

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
