#pragma once

#include <string>
#include <vector>

#include "script/value.hpp"

// What scripts can compute, with Python's meaning. Faults throw InputError.
namespace retina {

/// `operation` is one of + - * / // % **. Two texts are joined by +.
Value apply_operator(const std::string& operation, const Value& left, const Value& right,
                     const Location& where);

Value apply_function(const std::string& name, const std::vector<Value>& arguments,
                     const Location& where);

}  // namespace retina
