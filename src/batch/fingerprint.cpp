#include "batch/fingerprint.hpp"

#include <fmt/core.h>

#include <fstream>
#include <set>

namespace retina {
namespace {

namespace fs = std::filesystem;

/// By its contents, which survive a copy to another machine. A large file is known by its start,
/// size and time, since every shard would have to read all of it.
void add_file(const fs::path& path, Fingerprint& print) {
  constexpr std::uintmax_t most_bytes = std::uintmax_t{16} << 20;
  std::error_code fault;
  const std::uintmax_t size = file_size(path, fault);
  if (fault) return;
  std::string bytes(std::min(size, most_bytes), 0);
  std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes));
  print.add(bytes);
  if (size > most_bytes)
    print.add(fmt::format("{} {}", size, last_write_time(path, fault).time_since_epoch().count()));
}

}  // namespace

Fingerprint& Fingerprint::add(std::string_view text) {
  constexpr std::uint64_t prime = 0x100000001b3;
  for (const unsigned char c : text) hash_ = (hash_ ^ c) * prime;
  hash_ = (hash_ ^ text.size()) * prime;
  return *this;
}

std::string Fingerprint::text() const { return fmt::format("{:016x}", hash_); }

std::string FilePrints::of(const fs::path& path) {
  const std::scoped_lock lock(mutex_);
  const auto [entry, is_new] = known_.try_emplace(path);
  if (!is_new) return entry->second;
  std::error_code no_folder;
  Fingerprint print;
  add_file(path, print);
  for (const fs::path& file : std::set<fs::path>(fs::directory_iterator(path, no_folder), {})) {
    if (!file.filename().string().starts_with('.'))
      add_file(file, print.add(file.filename().string()));
  }
  return entry->second = print.text();
}

}  // namespace retina
