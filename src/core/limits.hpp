#pragma once

#include <cstdint>

// Input past these bounds is refused before anything is allocated for it.
// docs/language.md lists them for users.
namespace retina::limits {

constexpr int frame_side = 32'768;
constexpr std::int64_t frame_pixels = std::int64_t{1} << 27;
constexpr std::int64_t array_values = std::int64_t{1} << 27;
constexpr std::int64_t header_bytes = 65'536;
constexpr std::size_t streamed_png_bytes = std::size_t{1} << 30;
constexpr int placed_cells = 10'000'000;
constexpr int field_cones = 100'000;
constexpr std::int64_t steps = 1'000'000'000'000;
constexpr int trials = 1'000'000;
constexpr int modules = 100'000;
constexpr int ports = 1'000;
constexpr int filter_order = 1'000;
constexpr int blur_pixels = 10'000;
constexpr int delay_steps = 100'000;
constexpr int nesting = 100;
constexpr int list_items = 1'000'000;
constexpr int threads = 1'024;
constexpr std::int64_t text_file_bytes = std::int64_t{64} << 20;
constexpr std::size_t joined_text_bytes = 65'536;
constexpr std::int64_t sweep_points = 1'000'000;
constexpr std::int64_t result_files = 1'000'000;
constexpr int spikes_per_cell_and_step = 10'000;

}  // namespace retina::limits
