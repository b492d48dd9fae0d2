#pragma once

#include <optional>
#include <string>

namespace retina {

/// The points whose number, from 0, leaves `index` when it is divided by `count`.
struct Shard {
  int index = 0;
  int count = 1;
  std::string origin;  ///< Such as "Open MPI".

  /// From I/N. N/N is 0/N, so a loop may count from 0 or from 1. Throws InputError.
  static Shard parse(const std::string& text);

  /// What mpirun, srun and a Slurm job array have put in the environment. Throws InputError.
  static std::optional<Shard> from_launcher();
};

}  // namespace retina
