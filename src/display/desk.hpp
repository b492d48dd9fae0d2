#pragma once

#include <vector>

#include "display/window.hpp"

namespace retina {

/// Finds places for windows: on the screen, and clear of each other while there is room.
class Desk {
 public:
  explicit Desk(Size screen) : screen_(screen) {}

  /// After the previous window, or at the start of a new row; failing both, anywhere.
  Pixel place_in_row(Size size, bool starts_row);

  /// Where it covers least, and then as far up and left as it can.
  Pixel place_anywhere(Size size);

 private:
  /// A window with its title bar and margins.
  struct Box {
    int left, top, right, bottom;
  };

  static Box box_at(int left, int top, Size size);
  [[nodiscard]] bool is_on_screen(const Box& box) const;
  /// The shares of other windows that it would hide, squared and summed.
  [[nodiscard]] double cover(const Box& box) const;
  Pixel take(const Box& box);

  Size screen_;
  std::vector<Box> taken_;
};

}  // namespace retina
