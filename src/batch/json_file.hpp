#pragma once

#include <fstream>
#include <nlohmann/json.hpp>

namespace retina {

using Json = nlohmann::ordered_json;

/// Of sweep.json, point.json and fit.json. Raise it, and describe the change in the manual, when a
/// field changes its meaning or goes.
constexpr int study_format_version = 1;

inline std::string text_of(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

/// An empty object, if the file is missing or damaged.
inline Json read_json(const std::filesystem::path& path) {
  Json json = Json::parse(std::ifstream(path), nullptr, false);
  return json.is_object() ? json : Json::object();
}

}  // namespace retina
