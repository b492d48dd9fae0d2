#pragma once

#include <optional>
#include <string>

#include "script/overrides.hpp"
#include "virtualretina/configuration.hpp"

namespace retina::virtualretina {

/// What VirtualRetina takes from its command line.
struct Viewing {
  std::optional<double> initial_luminance;
  int zoom = 1;
  std::optional<double> fixation_x;
  std::optional<double> fixation_y;
  bool writes_own_files = true;  ///< Otherwise the spikes alone, as VirtualRetina rounds them.
};

/// A retina script that computes the model, for frames of any size. It reads those that `frames`
/// names.
std::string translate(const Element& root, const std::string& file_name, const Viewing& viewing,
                      const Overrides& frames);

/// The modules whose maps are the model's result, since no spikes follow from them.
std::vector<std::string> analog_results(const Element& root);

}  // namespace retina::virtualretina
