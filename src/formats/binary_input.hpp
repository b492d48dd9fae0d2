#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "formats/descriptor.hpp"

namespace retina {

/// The bytes of a file or of a frame in memory, with a name for messages. Faults throw InputError.
class BinaryInput {
 public:
  /// Messages call it "the `kind` 'path'".
  BinaryInput(const std::filesystem::path& path, std::string_view kind);

  /// `contents` must outlast it.
  static BinaryInput in_memory(std::string_view contents, std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::int64_t size() const { return size_; }

  /// Fills all of `bytes`.
  void read(std::int64_t at, std::span<char> bytes) const;
  /// As many of `count` bytes as there are.
  [[nodiscard]] std::string up_to(std::int64_t at, std::int64_t count) const;
  [[nodiscard]] std::int64_t big_endian(std::int64_t at, int bytes) const;
  [[nodiscard]] std::int64_t little_endian(std::int64_t at, int bytes) const;

  /// Throws "cannot read NAME: cause".
  [[noreturn]] void reject(std::string_view cause) const;
  [[noreturn]] void reject_as_cut_short() const { reject("it is cut short"); }
  [[noreturn]] void reject_as_damaged() const { reject("it is damaged or cut short"); }

 private:
  BinaryInput() = default;

  std::string name_;
  std::filesystem::path path_;
  Descriptor file_;
  std::string_view contents_;
  std::int64_t size_ = 0;
};

}  // namespace retina
