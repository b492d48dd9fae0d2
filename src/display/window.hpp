#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "figures/image.hpp"

namespace retina {

/// There is no display, or this build cannot use one.
class NoDisplay : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class Key { pause, step, quit };

struct Pixel {
  int x = 0;
  int y = 0;
  bool operator==(const Pixel&) const = default;
};

/// A window on the desktop. An image of another size is stretched to fill it.
class Window {
 public:
  /// Throws NoDisplay.
  static Size screen_size();

  Window(const std::string& title, Size size, Pixel place);
  Window(Window&& other) noexcept;
  ~Window();

  [[nodiscard]] bool is_open() const;
  [[nodiscard]] Size size() const;

  /// Follows the user's resizing. Returns true if there was any.
  bool adopt_new_size();

  void show(const Image& image);

  /// The pixel of the last image that the pointer is on.
  [[nodiscard]] std::optional<Pixel> pointer() const;

  /// Those pressed since the last call, oldest first.
  std::vector<Key> take_keys();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace retina
