#pragma once

#include <filesystem>
#include <vector>

namespace retina {

struct NumberArray {
  std::vector<int> shape;
  std::vector<double> values;  ///< With the last index fastest.
  double rounding = 0;         ///< The relative error of the type that they were stored in.
};

/// Reads real or whole numbers, in any byte and memory order. Throws InputError, also if a value is
/// not finite or there is none.
NumberArray read_npy(const std::filesystem::path& path);

}  // namespace retina
