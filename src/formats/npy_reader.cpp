#include "formats/npy_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/limits.hpp"
#include "core/memory.hpp"
#include "formats/npy_header.hpp"

namespace retina {
namespace {

std::vector<double> last_index_fastest(const std::vector<double>& values, std::vector<int> shape) {
  std::erase(shape, 1);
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
  const BinaryInput file(path, "array");
  const auto [shape, type, offset, first_index_fastest] = read_npy_header(file);
  const std::size_t count =
      std::reduce(shape.begin(), shape.end(), std::int64_t{1}, std::multiplies());
  if (count > limits::array_values)
    file.reject(fmt::format("it has more values than the limit of {}", limits::array_values));
  check_memory_need(3.0 * sizeof(double) * static_cast<double>(count));
  std::string stored(count * type.bytes, '\0');
  file.read(offset, stored);
  NumberArray array{{shape.begin(), shape.end()}, std::vector<double>(count), 0x1p-53};
  if (type.kind == SampleType::Kind::real && type.bytes == 4) array.rounding = 0x1p-24;
  unpack({stored.data(), count, static_cast<std::size_t>(type.bytes), type}, array.values.data());
  if (!std::ranges::all_of(array.values, [](double value) { return std::isfinite(value); }))
    file.reject("it holds NaN or infinity");
  if (first_index_fastest) array.values = last_index_fastest(array.values, array.shape);
  return array;
}

}  // namespace retina
