#include "virtualretina/configuration.hpp"

#include <fmt/core.h>

#include <cmath>
#include <pugixml.hpp>

#include "core/text.hpp"
#include "script/typography.hpp"
#include "virtualretina/schema.hpp"

namespace retina::virtualretina {
namespace {

using Count = ElementType::Count;

const ElementType& type_of(const std::string& name) {
  return *std::ranges::find(element_types(), name,
                            [](const ElementType& type) { return type.declaration.name; });
}

/// Unlike a script's names, these are case-sensitive.
const Parameter* find_attribute(const ElementType& type, std::string_view name) {
  const auto found = std::ranges::find(type.declaration.parameters, name, &Parameter::name);
  return found == type.declaration.parameters.end() ? nullptr : &*found;
}

const ElementType::Slot* find_slot(const ElementType& type, const std::string& name) {
  const auto found = std::ranges::find_if(
      type.slots, [&](const auto& slot) { return std::ranges::count(slot.names, name) > 0; });
  return found == type.slots.end() ? nullptr : &*found;
}

class Reader {
 public:
  Reader(SourceText source, const std::vector<Argument>& changes, Diagnostics& diagnostics)
      : buffer_(plain_text(source.text)),
        source_(std::make_shared<SourceText>(SourceText{std::move(source.name), buffer_})),
        changes_(changes),
        is_applied_(changes.size()),
        diagnostics_(diagnostics) {
    for (std::size_t at = 0; at < buffer_.size(); ++at) {
      if (buffer_[at] == '\n') line_ends_.push_back(at);
    }
  }

  // pugixml skips a DOCTYPE, so no entity is fetched or expanded.
  Element read() {
    pugi::xml_document document;
    const pugi::xml_parse_result result = document.load_buffer_inplace(
        buffer_.data(), buffer_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result)
      throw InputError("this is not valid XML: " + lower_case(result.description()),
                       at(result.offset));
    Element root = element(document.document_element(), element_types().front(), "");
    for (std::size_t i = 0; i < changes_.size(); ++i) {
      if (!is_applied_[i])
        diagnostics_.error(changes_[i].where, fmt::format("the model has no element that '{}' fits",
                                                          changes_[i].name));
    }
    return root;
  }

 private:
  [[nodiscard]] Location at(std::ptrdiff_t place) const {
    const std::size_t offset = std::clamp<std::ptrdiff_t>(place, 0, std::ssize(buffer_));
    return {
        source_, offset,
        1 + static_cast<int>(std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin())};
  }
  [[nodiscard]] Location at(const char* text) const { return at(text - buffer_.data()); }

  Argument argument(const Parameter& attribute, Argument given) {
    const std::optional<double> number = given.value.as_number();
    if (attribute.kind == Kind::integer && number && *number != std::trunc(*number)) {
      diagnostics_.warn(given.value.where,
                        fmt::format("'{}' is a whole number, so {} counts as {}", attribute.name,
                                    *number, std::trunc(*number)));
      given.value = Value::of(std::trunc(*number), given.value.where);
    }
    given.name = attribute.name;
    return given;
  }

  std::vector<Argument> arguments(const pugi::xml_node& node, const ElementType& type,
                                  const std::string& layer) {
    const std::string& element = type.declaration.name;
    std::vector<Argument> list;
    for (const pugi::xml_attribute& each : node.attributes()) {
      const Location where = at(each.name());
      if (const Parameter* attribute = find_attribute(type, each.name())) {
        list.push_back(argument(
            *attribute,
            {"", Value::of(each.value(), *each.value() == 0 ? where : at(each.value())), where}));
      } else {
        diagnostics_.warn(
            where, fmt::format("<{}> has no attribute '{}', so it is ignored{}", element,
                               each.name(), suggest(each.name(), names_of(type.declaration))));
      }
    }
    for (std::size_t i = 0; i < changes_.size(); ++i) {
      const std::string& name = changes_[i].name;
      const Parameter* attribute = find_attribute(type, name.substr(name.rfind('.') + 1));
      const std::string owner = name.substr(0, name.rfind('.'));
      if (!attribute || (owner != name && owner != element && owner != layer)) continue;
      list.push_back(argument(*attribute, changes_[i]));
      is_applied_[i] = true;
    }
    return list;
  }

  void ignore(const pugi::xml_node& node, const ElementType& parent) {
    std::vector<std::string> known;
    for (const ElementType::Slot& slot : parent.slots)
      known.insert(known.end(), slot.names.begin(), slot.names.end());
    const auto home = std::ranges::find_if(element_types(), [&](const ElementType& type) {
      return find_slot(type, node.name()) != nullptr;
    });
    diagnostics_.warn(at(node.name()),
                      fmt::format("<{}> has no element <{}>, so it is ignored{}",
                                  parent.declaration.name, node.name(),
                                  home == element_types().end()
                                      ? suggest(node.name(), known)
                                      : "; it belongs in <" + home->declaration.name + ">"));
  }

  /// `layer` names the ganglion layer that it is in.
  Element element(const pugi::xml_node& node, const ElementType& type, const std::string& layer) {
    const Location where = at(node.name());
    Element made{type.declaration.name,
                 resolve(type.declaration, arguments(node, type, layer), where, diagnostics_)
                     .value_or(Parameters())};
    std::vector<int> filled(type.slots.size());
    for (const pugi::xml_node& child : node.children()) {
      if (child.type() != pugi::node_element) {
        diagnostics_.warn(at(child.value()), "this text is ignored; values go in attributes");
        continue;
      }
      const std::string name = child.name();
      const ElementType::Slot* slot = find_slot(type, name);
      if (!slot) {
        ignore(child, type);
      } else if (const int index = filled[slot - type.slots.data()]++;
                 index > 0 && slot->count != Count::any) {
        diagnostics_.warn(at(child.name()),
                          fmt::format("only the first {} counts, so this one is ignored",
                                      list_in_words(slot->names)));
      } else {
        made.children.push_back(
            element(child, type_of(name),
                    name == "ganglion-layer" ? fmt::format("ganglion_{}", index) : layer));
      }
    }
    for (std::size_t i = 0; i < filled.size(); ++i) {
      if (filled[i] > 0 || type.slots[i].count != Count::one) continue;
      diagnostics_.error(
          where,
          fmt::format("<{}> needs an element {}{}", node.name(), list_in_words(type.slots[i].names),
                      made.child("all-units")
                          ? ", which sets the size of the maps even where units are listed"
                          : ""));
    }
    return made;
  }

  std::string buffer_;  ///< The parser works in it, so that its texts tell their places.
  std::shared_ptr<const SourceText> source_;
  std::vector<std::size_t> line_ends_;
  const std::vector<Argument>& changes_;
  std::vector<bool> is_applied_;
  Diagnostics& diagnostics_;
};

}  // namespace

const Element* Element::child(std::string_view part) const {
  const auto found = std::ranges::find_if(children, [&](const Element& each) {
    return each.name.starts_with(part) || each.name.ends_with(part);
  });
  return found == children.end() ? nullptr : &*found;
}

std::vector<const Element*> ganglion_layers(const Element& root) {
  std::vector<const Element*> layers;
  for (const Element& child : root.child("retina")->children) {
    if (child.name == "ganglion-layer") layers.push_back(&child);
  }
  return layers;
}

std::span<const Element> listed_units(const Element& channel) {
  const Element* units = channel.child("all-units");
  return units ? std::span(units->children) : std::span<const Element>();
}

bool is_xml(const SourceText& source) {
  const std::size_t start = source.text.find_first_not_of(" \t\n");
  return lower_case(source.name).ends_with(".xml") ||
         (start != std::string::npos && source.text[start] == '<');
}

bool names_attribute(std::string_view name) {
  return std::ranges::any_of(element_types(), [&](const ElementType& type) {
    return find_attribute(type, name.substr(name.rfind('.') + 1)) != nullptr;
  });
}

Element read_configuration(SourceText source, const std::vector<Argument>& changes,
                           Diagnostics& diagnostics) {
  Element root = Reader(std::move(source), changes, diagnostics).read();
  diagnostics.throw_if_failed();
  return root;
}

}  // namespace retina::virtualretina
