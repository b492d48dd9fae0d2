#include "virtualretina/front_end.hpp"

#include <filesystem>

#include "core/text.hpp"
#include "run/catalogue.hpp"
#include "script/overriding.hpp"
#include "script/script.hpp"

namespace retina::virtualretina {

namespace {

void warn_of_idle_changes(const Element& root, Diagnostics& diagnostics) {
  for (const Element* layer : ganglion_layers(root)) {
    const Element* channel = layer->child("spiking-channel");
    if (!channel || listed_units(*channel).empty()) continue;
    for (const Setting& attribute : channel->child("-array")->attributes.all()) {
      const bool is_from_command_line = attribute.where.line == 0;
      if (is_from_command_line)
        diagnostics.warn(attribute.where,
                         "this moves no cell, since the file lists them under <all-units>");
    }
  }
}

}  // namespace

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
  warn_of_idle_changes(root, diagnostics);
  is_whole &=
      !viewing.initial_luminance && viewing.zoom == 1 && !viewing.fixation_x && !viewing.fixation_y;
  if (viewing.initial_luminance &&
      !root.child("retina")->child("outer-plexiform-layer")->child("linear-version"))
    diagnostics.warn({},
                     "'initVal' has no effect on the luminance-gain version, which starts from 0");
  SourceText script{name + " (converted)",
                    translate(root, std::filesystem::path(name).filename(), viewing, overrides)};
  return {std::move(root), std::move(script), std::move(overrides), is_whole};
}

Model read_either(const SourceText& source, const Overrides& overrides, Diagnostics& diagnostics) {
  if (!is_xml(source)) return read_script(source, overrides, catalogue(), diagnostics);
  if (!overrides.input)
    throw InputError("a VirtualRetina model names no frames, so it needs an input",
                     option_place(source.name));
  const Conversion conversion = convert(source, overrides, {}, diagnostics);
  Model model = read_script(conversion.script, conversion.remaining, catalogue(), diagnostics);
  model.script = source.name;
  return model;
}

}  // namespace retina::virtualretina
