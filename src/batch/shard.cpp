#include "batch/shard.hpp"

#include <array>
#include <cmath>
#include <cstdlib>

#include "core/error.hpp"
#include "core/limits.hpp"
#include "core/text.hpp"

namespace retina {
namespace {

std::optional<int> count_in(std::string_view text) {
  const double number = parse_number(text).value_or(-1);
  if (number < 0 || number > 1e9 || number != std::trunc(number)) return std::nullopt;
  return static_cast<int>(number);
}

std::optional<int> variable(const char* name) {
  const char* const text = std::getenv(name);
  return text ? count_in(text) : std::nullopt;
}

std::optional<Shard> rank_of_process() {
  // A batch script has SLURM_PROCID and SLURM_NTASKS too, but only srun gives a step's size.
  constexpr std::array<std::array<const char*, 3>, 3> launchers{
      {{"Open MPI", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
       {"MPI", "PMI_RANK", "PMI_SIZE"},
       {"srun", "SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}}};
  for (const auto& [name, rank, size] : launchers) {
    if (variable(rank) && variable(rank) < variable(size))
      return Shard{*variable(rank), *variable(size), name};
  }
  return std::nullopt;
}

std::optional<Shard> task_of_array() {
  const std::optional<int> id = variable("SLURM_ARRAY_TASK_ID");
  if (!id) return std::nullopt;
  const int first = variable("SLURM_ARRAY_TASK_MIN").value_or(0);
  const int last = variable("SLURM_ARRAY_TASK_MAX").value_or(-1);
  const int step = std::max(variable("SLURM_ARRAY_TASK_STEP").value_or(1), 1);
  const int count = (last - first) / step + 1;
  if (*id < first || *id > last || variable("SLURM_ARRAY_TASK_COUNT").value_or(count) != count)
    throw InputError(
        "the tasks of this job array are not evenly numbered; give each its --shard I/N");
  return Shard{(*id - first) / step, count, "the job array"};
}

}  // namespace

Shard Shard::parse(const std::string& text) {
  const std::size_t slash = text.find('/');
  const std::optional<int> index = count_in(text.substr(0, slash));
  const int count = slash == std::string::npos ? 0 : count_in(text.substr(slash + 1)).value_or(0);
  if (!index || count < 1 || *index > count)
    throw InputError("--shard must be I/N, with I from 1 to N or from 0 to N - 1, not '" + text +
                     "'");
  return {*index % count, count, "--shard"};
}

std::optional<Shard> Shard::from_launcher() {
  const std::optional<Shard> rank = rank_of_process();
  const std::optional<Shard> task = task_of_array();
  if (!rank || !task) return rank ? rank : task;
  if (std::int64_t{task->count} * rank->count > limits::sweep_points)
    throw InputError("the launchers ask for more shards than a sweep can have points");
  return Shard{task->index * rank->count + rank->index, task->count * rank->count,
               rank->origin + " in a job array"};
}

}  // namespace retina
