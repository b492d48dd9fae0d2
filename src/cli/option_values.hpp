#pragma once

#include <cstdint>
#include <string>

// An option's text as a number. Each throws InputError, naming the option.
namespace retina {

double any_number(const std::string& option, const std::string& text);
double positive_number(const std::string& option, const std::string& text);
std::uint64_t whole_number(const std::string& option, const std::string& text, std::uint64_t low,
                           std::uint64_t high);

}  // namespace retina
