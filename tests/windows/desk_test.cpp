#include "display/desk.hpp"

#include "support/catch.hpp"

using namespace retina;

TEST_CASE("windows stay on the screen, and apart while there is room") {
  const auto [screen, has_room] =
      GENERATE(std::pair{Size{1920, 1080}, true}, std::pair{Size{1024, 768}, false});
  Desk desk(screen);
  std::vector<std::pair<Pixel, Size>> windows;
  for (int i = 0; i < 8; ++i) {
    const Size size = i < 6 ? Size{400, 400} : Size{620, 340};
    const Pixel at = i < 6 ? desk.place_in_row(size, i % 3 == 0) : desk.place_anywhere(size);
    CHECK((at.x >= 0 && at.x + size.width <= screen.width));
    CHECK((at.y >= 0 && at.y + size.height <= screen.height));
    for (const auto& [other, extent] : windows) {
      const bool is_apart = at.x >= other.x + extent.width || other.x >= at.x + size.width ||
                            at.y >= other.y + extent.height || other.y >= at.y + size.height;
      if (has_room) CHECK(is_apart);
    }
    windows.emplace_back(at, size);
  }
  if (has_room) CHECK(windows[3].first.x == 0);
}
