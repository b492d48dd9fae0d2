#pragma once

#include <string>
#include <vector>

#include "model/model.hpp"

// Parts of a model as one line of text, for people to read.
namespace retina {

std::string in_words(const Connection& connection);
std::string in_words(const std::vector<Setting>& settings);
std::string ports_in_words(const Model& model, const Module& module);

}  // namespace retina
