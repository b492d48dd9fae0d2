#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <mutex>
#include <string>

namespace retina {

/// A hash of some texts (FNV-1a), by which a change is noticed.
class Fingerprint {
 public:
  Fingerprint& add(std::string_view text);
  [[nodiscard]] std::string text() const;

 private:
  std::uint64_t hash_ = 0xcbf29ce484222325;
};

/// The fingerprints of files, and of the files in folders. Each is worked out once, on any thread.
class FilePrints {
 public:
  std::string of(const std::filesystem::path& path);

 private:
  std::mutex mutex_;
  std::map<std::filesystem::path, std::string> known_;
};

}  // namespace retina
