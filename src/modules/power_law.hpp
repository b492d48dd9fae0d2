#pragma once

#include <vector>

#include "model/parameters.hpp"

// The parameters that the modules with a power law share.
namespace retina {

inline Parameter exponent_on_parameter() {
  return {.name = "exponent_on",
          .meaning = "'input' gives slope x^exponent + offset, as COREM's 2015 manual prints it",
          .kind = Kind::text,
          .fallback = "sum",
          .choices = {"sum", "input"}};
}

inline std::vector<Parameter> power_law_parameters() {
  return {{.name = "slope", .meaning = "multiplies the input", .fallback = "1"},
          {.name = "offset", .meaning = "is added to that", .fallback = "0"},
          {.name = "exponent",
           .meaning = "a fraction needs a base that is not negative",
           .fallback = "1"},
          {.name = "threshold", .meaning = "lower inputs count as this value"},
          exponent_on_parameter()};
}

}  // namespace retina
