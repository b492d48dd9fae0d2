#pragma once

#include <string_view>
#include <vector>

#include "script/arguments.hpp"

namespace retina::virtualretina {

/// A checked element of an XML file, with its defaults filled in.
struct Element {
  std::string name;
  Parameters attributes;
  std::vector<Element> children;

  [[nodiscard]] double operator[](std::string_view attribute) const {
    return attributes.number(attribute);
  }

  /// The first child whose name starts or ends with `part`, or null.
  [[nodiscard]] const Element* child(std::string_view part) const;
};

/// In the order that numbers them.
std::vector<const Element*> ganglion_layers(const Element& root);

std::span<const Element> listed_units(const Element& channel);

bool is_xml(const SourceText& source);

/// Whether --set NAME means an attribute: ATTRIBUTE, ELEMENT.ATTRIBUTE or ganglion_N.ATTRIBUTE.
bool names_attribute(std::string_view name);

/// The root of a VirtualRetina file, with `changes` made to its attributes. Throws every error in
/// `diagnostics` as one InputError.
Element read_configuration(SourceText source, const std::vector<Argument>& changes,
                           Diagnostics& diagnostics);

}  // namespace retina::virtualretina
