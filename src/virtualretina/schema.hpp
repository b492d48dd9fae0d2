#pragma once

#include <string>
#include <vector>

#include "model/declaration.hpp"

namespace retina::virtualretina {

/// An element of VirtualRetina's XML files. Its attributes are declared as parameters.
struct ElementType {
  enum class Count { optional, one, any };

  /// A place for children, which any of `names` can fill.
  struct Slot {
    std::vector<std::string> names;
    Count count = Count::optional;
  };

  Declaration declaration;
  std::vector<Slot> slots;
};

/// The root comes first.
const std::vector<ElementType>& element_types();

}  // namespace retina::virtualretina
