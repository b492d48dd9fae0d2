#include "engine/team.hpp"

#include <omp.h>

#include <chrono>
#include <thread>
#include <utility>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace retina {
namespace {

#ifdef __SSE2__
class FlushDenormals {
 public:
  FlushDenormals() { _mm_setcsr(saved_ | flush_results | flush_operands); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;
  ~FlushDenormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned flush_results = 0x8000;
  static constexpr unsigned flush_operands = 0x40;
  unsigned saved_ = _mm_getcsr();
};
void relax() { _mm_pause(); }
#else
struct FlushDenormals {};
void relax() {}
#endif

/// Returns the new value. Waking a sleeping core can take longer than a whole pass, so the thread
/// stays awake for a while, but soon offers its core to any other that can use it.
int await_change(const std::atomic<int>& value, int old) {
  using namespace std::chrono_literals;
  const auto start = std::chrono::steady_clock::now();
  for (auto waited = 0ns; value.load() == old && waited < 1ms;
       waited = std::chrono::steady_clock::now() - start) {
    if (waited > 10us) std::this_thread::yield();
    for (int i = 0; i < 8; ++i) relax();
  }
  value.wait(old);
  return value.load();
}

}  // namespace

int default_thread_count() { return omp_get_max_threads(); }

void Team::run(int threads, const std::function<void(Team&)>& lead) {
  Team team(threads);
  std::exception_ptr fault;
// libgomp spins for milliseconds at a region's ends, often on the core that the awaited thread
// needs, unless it has more threads than cores. An idle one sees to that.
#pragma omp parallel num_threads(threads == omp_get_num_procs() ? threads + 1 \
                                                                : threads) if (threads > 1)
  if (omp_get_thread_num() < threads) {
    [[maybe_unused]] const FlushDenormals flush;
    if (omp_get_thread_num() > 0) {
      team.stand_by(omp_get_thread_num());
    } else {
      try {
        lead(team);
      } catch (...) {
        fault = std::current_exception();
      }
      team.try_errand();
      team.dismissed_ = true;
      ++team.round_;
      team.round_.notify_all();
    }
  }
  if (fault) std::rethrow_exception(fault);
  team.finish_errand();
}

void Team::send(std::function<void()> errand) {
  errand_ = std::move(errand);
  errand_state_ = waiting;
  ++round_;
  round_.notify_all();
}

void Team::try_errand() {
  if (int expected = waiting;
      errand_state_ != waiting || !errand_state_.compare_exchange_strong(expected, running))
    return;
  try {
    errand_();
  } catch (...) {
    errand_fault_ = std::current_exception();
  }
  errand_state_ = none;
  errand_state_.notify_one();
}

void Team::finish_errand() {
  try_errand();
  await_change(errand_state_, running);
  if (errand_fault_) std::rethrow_exception(std::exchange(errand_fault_, nullptr));
}

void Team::share_out(std::size_t count, const Job& job) {
  job_ = &job;
  unfinished_ = static_cast<int>(count);
  for (std::size_t i = 0; i < size(); ++i)
    shares_[i].range = start_of(i, count) << 32 | start_of(i + 1, count);
  ++round_;
  round_.notify_all();
  work(0);
  for (int left = unfinished_; left != 0;) left = await_change(unfinished_, left);
}

void Team::relay(std::size_t count,
                 const std::function<void(std::size_t, std::size_t, bool)>& leg) {
  const std::size_t last = legs_.size() - 1;
  const auto try_leg = [&](std::size_t i) {
    std::size_t progress = legs_[i].progress;
    const std::size_t arrived = i == 0 ? count : legs_[i - 1].progress / 2;
    if (progress % 2 != 0 || progress / 2 >= arrived ||
        !legs_[i].progress.compare_exchange_strong(progress, progress + 1))
      return false;
    leg(progress / 2, std::min(i, last - i), i > last / 2);
    legs_[i].progress = progress + 2;
    return true;
  };
  for (Leg& each : legs_) each.progress = 0;
  for_each(size(), [&](std::size_t share, int /*thread*/) {
    // A thread helps with others' legs only when they seem to be absent.
    constexpr int patience = 30;
    for (int idle = 0; legs_[last].progress < 2 * count;) {
      if (try_leg(last - share) || try_leg(share)) continue;
      bool helped = false;
      for (std::size_t i = 0; idle > patience && i <= last; ++i) helped |= try_leg(last - i);
      if (helped) continue;
      ++idle;
      std::this_thread::yield();
    }
  });
}

// A thread may still be in here when the next job is shared out. That is safe: it looks at the job
// only once it holds one of its tasks.
void Team::work(int thread) {
  constexpr std::uint64_t one_next = std::uint64_t{1} << 32;
  for (std::size_t i = 0; i < shares_.size(); ++i) {
    const bool own = i == 0;  // Others' shares are taken from the far end.
    std::atomic<std::uint64_t>& share = shares_[(thread + i) % shares_.size()].range;
    for (std::uint64_t range = share; range / one_next < range % one_next;) {
      if (!share.compare_exchange_weak(range, own ? range + one_next : range - 1)) continue;
      (*job_)(own ? range / one_next : range % one_next - 1, thread);
      if (--unfinished_ == 0) unfinished_.notify_one();
      range = share;
    }
  }
}

void Team::stand_by(int thread) {
  for (int round = 0; !dismissed_;) {
    round = await_change(round_, round);
    try_errand();
    work(thread);
  }
}

}  // namespace retina
