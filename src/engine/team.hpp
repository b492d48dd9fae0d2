#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <vector>

namespace retina {

/// Threads that share out short tasks, inside one OpenMP region. The leader waits for tasks, never
/// for threads, and idle threads soon sleep, so that runs which share the cores do not stall.
class Team {
 public:
  /// Calls `lead` on this thread, with up to `threads` - 1 others standing by. Denormal numbers,
  /// which are slow, count as zero meanwhile.
  static void run(int threads, const std::function<void(Team&)>& lead);

  /// The calling thread alone, which its tasks will know as `thread`.
  static Team alone(int thread) { return Team(1, thread); }

  /// Calls task(index, thread) for each index below `count`. A task must not throw.
  template <class Task>
  void for_each(std::size_t count, const Task& task) {
    if (shares_.size() == 1 || count == 1) {
      for (std::size_t index = 0; index < count; ++index) task(index, leader_);
    } else {
      share_out(count, std::cref(task));
    }
  }

  /// Passes each of `count` tasks from the first share to the last and back, and calls
  /// leg(task, share, returns) on the way; the last share is visited once.
  void relay(std::size_t count, const std::function<void(std::size_t, std::size_t, bool)>& leg);

  /// Leaves `errand` to a helper, while the others go on. The one before must be finished.
  void send(std::function<void()> errand);

  /// Waits for the errand, or runs it if no helper has. Throws what it threw.
  void finish_errand();

  [[nodiscard]] std::size_t size() const { return shares_.size(); }

  /// The first of `count` tasks that for_each() offers to the thread with this share.
  [[nodiscard]] std::size_t start_of(std::size_t share, std::size_t count) const {
    return count * share / size();
  }

 private:
  enum ErrandState { none, waiting, running };
  using Job = std::function<void(std::size_t, int)>;

  /// The tasks that a thread takes first, so that it meets the same cells again: next << 32 | end.
  struct alignas(64) Share {
    std::atomic<std::uint64_t> range;
  };

  /// Twice the number of tasks that are past a leg, plus one while a thread is running it.
  struct alignas(64) Leg {
    std::atomic<std::size_t> progress;
  };

  explicit Team(int threads, int leader = 0)
      : leader_(leader), shares_(threads), legs_(2 * threads - 1) {}
  void share_out(std::size_t count, const Job& job);
  void work(int thread);
  void stand_by(int thread);
  void try_errand();

  int leader_;
  std::vector<Share> shares_;
  std::vector<Leg> legs_;
  const Job* job_ = nullptr;
  std::function<void()> errand_;
  std::exception_ptr errand_fault_;
  alignas(64) std::atomic<int> errand_state_ = none;
  alignas(64) std::atomic<int> unfinished_ = 0;
  alignas(64) std::atomic<int> round_ = 0;
  std::atomic<bool> dismissed_ = false;
};

/// OMP_NUM_THREADS, or else the number of cores that this process may use.
int default_thread_count();

}  // namespace retina
