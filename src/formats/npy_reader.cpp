#include "formats/npy_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/limits.hpp"
#include "formats/image_decoding.hpp"
#include "formats/npy_header.hpp"

namespace retina {
namespace {

std::vector<double> last_index_fastest(const std::vector<double>& values,
                                       const std::vector<int>& shape) {
  std::vector<double> turned(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::size_t place = 0;
    std::size_t rest = i;
    for (const int extent : shape) {
      place = place * extent + rest % extent;
      rest /= extent;
    }
    turned[place] = values[i];
  }
  return turned;
}

}  // namespace

NumberArray read_npy(const std::filesystem::path& path) {
  auto [shape, samples] = read_npy_header(path);
  const std::int64_t count =
      std::reduce(shape.begin(), shape.end(), std::int64_t{1}, std::multiplies());
  if (count > limits::frame_pixels)
    reject_array(path,
                 fmt::format("it has more values than the limit of {}", limits::frame_pixels));
  const bool is_turned = std::exchange(samples.first_index_fastest, false);
  const Picture row = read_raw_image(path, {.width = count, .height = 1, .samples = samples}, 0);
  NumberArray array{
      {shape.begin(), shape.end()},
      row.with_samples(
          [&](const auto* first) { return std::vector<double>(first, first + count); }),
      samples.type == SampleLayout::Type::real && samples.bytes == 4 ? 0x1p-24 : 0x1p-53};
  if (!std::ranges::all_of(array.values, [](double value) { return std::isfinite(value); }))
    reject_array(path, "it holds NaN or infinity");
  if (is_turned) array.values = last_index_fastest(array.values, array.shape);
  return array;
}

}  // namespace retina
