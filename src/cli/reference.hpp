#pragma once

#include <string>

#include "model/declaration.hpp"

// The declarations, in words.
namespace retina {

std::string list_types(const Catalogue& catalogue);

/// Every type called `name`. Throws InputError if there is none.
std::string describe_type(const Catalogue& catalogue, const std::string& name);

/// docs/reference.md.
std::string reference_page(const Catalogue& catalogue);

}  // namespace retina
