#include "script/overriding.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "core/text_file.hpp"

namespace retina {
namespace {

Argument fixed(const char* name, Value value) {
  const Location where = value.where;
  return {name, std::move(value), where, true};
}

void replace_input(const std::string& path, bool holds_last_frame, const Catalogue& catalogue,
                   Draft& draft) {
  const Location where = option_place("--input");
  DraftComponent input{.type = &find_type(catalogue.inputs, Value::of("sequence", where), "input"),
                       .id = std::string(input_id),
                       .where = where};
  if (draft.input) {
    std::ranges::copy_if(
        draft.input->arguments, std::back_inserter(input.arguments),
        [](const Argument& argument) { return same_name(argument.name, "InputFramePeriod"); });
  }
  input.arguments.push_back(fixed("path", Value::of(path, where)));
  input.arguments.push_back(fixed("timing", Value::of("exact", where)));
  input.arguments.push_back(fixed("RepeatLastFrame", Value::of(holds_last_frame ? 1 : 0, where)));
  draft.input = std::move(input);
}

/// False if the input is at fault anyway. Throws InputError if it has no frames.
bool has_frames(const Draft& draft, const Location& where) {
  if (!draft.input || !draft.input->type) return false;
  if (!find_parameter(*draft.input->type, "InputFramePeriod")) {
    throw InputError(fmt::format("this applies to frames, but the input is '{}'; add --input",
                                 draft.input->type->name),
                     where);
  }
  return true;
}

void set_framing(const Overrides& overrides, Draft& draft) {
  if (const Location where = option_place("--crop"); overrides.crop && has_frames(draft, where))
    draft.input->arguments.push_back(
        fixed("crop", parse_value("[" + *overrides.crop + "]", where)));
  const Location where = option_place("--resize");
  if (!overrides.resize || !has_frames(draft, where)) return;
  const std::string& size = *overrides.resize;
  const std::size_t times = size.find('x');
  if (times == std::string::npos || size == "x")
    throw InputError("write WIDTHxHEIGHT, WIDTHx or xHEIGHT", where);
  std::erase_if(draft.input->arguments, [](const Argument& each) {
    return same_name(each.name, "width") || same_name(each.name, "height");
  });
  for (const auto& [name, text] :
       {std::pair{"width", size.substr(0, times)}, {"height", size.substr(times + 1)}}) {
    if (!text.empty()) draft.input->arguments.push_back(fixed(name, Value::of(text, where)));
  }
}

void set_frame_period(const Overrides& overrides, Draft& draft) {
  const Location where = option_place(overrides.frames_per_second ? "--fps" : "--steps-per-frame");
  if (!has_frames(draft, where)) return;
  std::erase_if(draft.input->arguments,
                [](const Argument& each) { return same_name(each.name, "InputFramePeriod"); });
  std::erase_if(draft.settings.arguments,
                [](const Argument& each) { return same_name(each.name, "NRepetitions"); });
  if (overrides.frames_per_second) {
    draft.input->arguments.push_back(
        fixed("InputFramePeriod", Value::of(1000 / *overrides.frames_per_second, where)));
  } else {
    draft.settings.arguments.push_back(
        fixed("NRepetitions", Value::of(*overrides.steps_per_frame, where)));
  }
}

/// Assigns id.parameter to the input, module or output with that id, or else to the multimeters
/// with that title.
void assign_parameter(Argument assignment, std::size_t dot, Draft& draft) {
  const std::string id = assignment.name.substr(0, dot);
  assignment.name.erase(0, dot + 1);
  if (same_name(id, input_id) && draft.input) return draft.input->arguments.push_back(assignment);
  std::vector<std::string> known{std::string(input_id)};
  for (std::vector<DraftComponent>* components :
       {&draft.modules, &draft.outputs, &draft.multimeters}) {
    bool found = false;
    for (DraftComponent& component : *components) {
      known.push_back(component.id);
      if (component.id == id) component.arguments.push_back(assignment);
      found |= component.id == id;
    }
    if (found) return;
  }
  throw InputError(fmt::format("the script has no '{}'{}", id, suggest(id, known)),
                   assignment.where);
}

void assign(const Argument& assignment, const Variables& variables, Draft& draft) {
  if (variables.contains(assignment.name)) return;
  if (const std::size_t dot = assignment.name.rfind('.'); dot != std::string::npos)
    return assign_parameter(assignment, dot, draft);
  if (find_parameter(settings_declaration(), assignment.name)) {
    // Both say how long a frame lasts, and the script's would win.
    if (same_name(assignment.name, "NRepetitions") && draft.input) {
      std::erase_if(draft.input->arguments,
                    [](const Argument& each) { return same_name(each.name, "InputFramePeriod"); });
    }
    return draft.settings.arguments.push_back(assignment);
  }
  std::vector<std::string> known;
  for (const auto& variable : variables) known.push_back(variable.first);
  for (const Parameter& parameter : settings_declaration().parameters)
    known.push_back(parameter.name);
  throw InputError(
      fmt::format("'{}' is not a variable of the script, a setting or an id.parameter{}",
                  assignment.name, suggest(assignment.name, known)),
      assignment.where);
}

}  // namespace

std::vector<Argument> read_assignments(const Overrides& overrides, Diagnostics& diagnostics) {
  std::vector<Argument> assignments;
  for (const std::string& text : overrides.assignments) {
    const Location where = option_place("--set " + text);
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos || equals == 0) {
      diagnostics.error(where, "write NAME=VALUE");
    } else {
      assignments.push_back(
          {text.substr(0, equals), parse_value(text.substr(equals + 1), where), where, true});
    }
  }
  return assignments;
}

void apply_overrides(const Overrides& overrides, const std::vector<Argument>& assignments,
                     const Variables& variables, const Catalogue& catalogue, Draft& draft,
                     Diagnostics& diagnostics) {
  const bool sets_duration = std::ranges::any_of(
      assignments, [](const Argument& each) { return same_name(each.name, "SimTime"); });
  draft.ends_with_input = overrides.input && !sets_duration;
  if (overrides.input) replace_input(*overrides.input, sets_duration, catalogue, draft);
  diagnostics.attempt({}, [&] { set_framing(overrides, draft); });
  if (overrides.frames_per_second || overrides.steps_per_frame)
    diagnostics.attempt({}, [&] { set_frame_period(overrides, draft); });
  for (const Argument& assignment : assignments)
    diagnostics.attempt({}, [&] { assign(assignment, variables, draft); });
}

}  // namespace retina
