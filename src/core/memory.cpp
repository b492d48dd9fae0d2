#include "core/memory.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <new>

#include "core/error.hpp"

namespace retina {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

double memory_limit() {
  double limit =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (rlimit address_space{}; getrlimit(RLIMIT_AS, &address_space) == 0) {
    limit = std::min(limit, static_cast<double>(address_space.rlim_cur));
  }
  if (double container = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> container) {
    limit = std::min(limit, container);
  }
  return limit;
}

}  // namespace

AlignedBytes::AlignedBytes(std::size_t size) {
  const std::size_t alignment = size >= huge_page ? huge_page : vector_bytes;
  data_.reset(
      static_cast<std::byte*>(std::aligned_alloc(alignment, round_up(size + 1, alignment))));
  if (!data_) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (size >= huge_page) madvise(data(), size / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

void check_memory_need(double bytes) {
  if (const double limit = memory_limit(); bytes > limit) {
    throw InputError(fmt::format(
        "this run needs {:.3g} GB of memory and the limit here is {:.3g} GB; use smaller frames, "
        "fewer filter stages, shorter delays or --precision single",
        bytes / 1e9, limit / 1e9));
  }
}

}  // namespace retina
