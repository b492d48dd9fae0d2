#include "virtualretina/front_end.hpp"

#include <filesystem>

#include "core/text.hpp"
#include "script/overriding.hpp"

namespace retina::virtualretina {

Conversion convert(SourceText xml, Overrides overrides, Viewing viewing, Diagnostics& diagnostics) {
  const std::vector<Argument> assignments = read_assignments(overrides, diagnostics);
  diagnostics.throw_if_failed();
  std::vector<Argument> changes;
  std::vector<std::string> others;
  bool is_whole = true;
  for (std::size_t i = 0; i < assignments.size(); ++i) {
    const Argument& each = assignments[i];
    if (names_attribute(each.name)) {
      changes.push_back(each);
    } else if (each.name == "initVal") {
      viewing.initial_luminance = each.value.as_number();
      if (!viewing.initial_luminance)
        diagnostics.error(each.where, "'initVal' must be a number, not " + each.value.shown());
    } else {
      others.push_back(overrides.assignments[i]);
      is_whole &= same_name(each.name, "SimTime") || lower_case(each.name).starts_with("input.");
    }
  }
  overrides.assignments = std::move(others);

  const std::string name = xml.name;
  Element root = read_configuration(std::move(xml), changes, diagnostics);
  if (viewing.initial_luminance &&
      !root.child("retina")->child("outer-plexiform-layer")->child("linear-version"))
    diagnostics.warn({},
                     "'initVal' has no effect on the luminance-gain version, which starts from 0");
  SourceText script{name + " (converted)",
                    translate(root, std::filesystem::path(name).filename(), viewing, overrides)};
  return {std::move(root), std::move(script), std::move(overrides), is_whole};
}

}  // namespace retina::virtualretina
