#pragma once

#include <cstddef>
#include <memory>
#include <span>

// No std::string crosses this header, since NEST may be built with another one than the library.
namespace retina {

/// The one retina behind all the nodes and threads that name a file. Failures are std::exceptions.
class SharedRetina {
 public:
  /// It lives for as long as a node holds it.
  static std::shared_ptr<SharedRetina> of_file(const char* file);
  virtual ~SharedRetina() = default;

  [[nodiscard]] virtual std::size_t ports() const = 0;

  /// A port's values in NEST's steps from `first` on. Once a caller has asked for these, none may
  /// ask for earlier ones.
  virtual void read(std::size_t port, long first, double resolution_ms,
                    std::span<double> values) = 0;
};

}  // namespace retina
