#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace retina {

/// The id under which multimeters and windows see the stimulus.
constexpr std::string_view input_id = "Input";
/// The id that collects the layers which a coupled simulator reads.
constexpr std::string_view output_id = "Output";
constexpr std::string_view zeros_id = "zeros";

/// The stimulus as stored, in red, green and blue. Scripts can name the first only.
constexpr std::array<std::string_view, 3> input_colour_ids{input_id, "Input\ng", "Input\nb"};

enum class ColourModel { corem, srgb };

/// A built-in source: a weighted sum of the stimulus's red, green and blue.
struct Channel {
  std::array<double, 3> weights{};

  bool shown = false;  ///< Reads the frame that multimeters see, not the one that drives modules.
};

std::optional<Channel> find_channel(std::string_view id, ColourModel model = ColourModel::corem);

/// The built-in sources that a connection may name.
const std::vector<std::string>& built_in_sources();

}  // namespace retina
