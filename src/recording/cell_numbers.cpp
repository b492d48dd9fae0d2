#include "recording/cell_numbers.hpp"

#include <fmt/core.h>

#include <numeric>

namespace retina {

std::vector<std::vector<int>> number_cells(const Connection& layers, const LayerGrids& grids) {
  std::vector<std::vector<int>> numbers(layers.operands.size());
  int count = 0;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (const auto& listed = grids.of(layers.operands[i].source).listed) numbers[i] = listed->ids;
    count += static_cast<int>(numbers[i].size());
  }
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (!numbers[i].empty()) continue;
    numbers[i].resize(grids.of(layers.operands[i].source).cells());
    std::iota(numbers[i].begin(), numbers[i].end(), count);
    count += static_cast<int>(numbers[i].size());
  }
  std::vector<bool> taken(count);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    for (const int number : numbers[i]) {
      if (number >= count || taken[number]) {
        throw InputError(
            fmt::format(
                "a cell of '{}' has the id {}, but the {} cells must use each of 0 to {} once",
                layers.operands[i].source, number, count, count - 1),
            layers.operands[i].where);
      }
      taken[number] = true;
    }
  }
  return numbers;
}

}  // namespace retina
