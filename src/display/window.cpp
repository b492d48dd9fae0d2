#include "display/window.hpp"

#include <CImg.h>

#include <algorithm>
#include <cstdlib>

namespace retina {

namespace cimg = cimg_library::cimg;
using cimg_library::CImgDisplay;

struct Window::Parts {
  CImgDisplay display;
  cimg_library::CImg<unsigned char> planes;
};

Size Window::screen_size() {
  if constexpr (cimg_display == 0) throw NoDisplay("this build has no X11");
  const char* const name = std::getenv("DISPLAY");
  if (!name || *name == '\0') throw NoDisplay("there is no display");
#if cimg_display == 1
  // CImg closes its connection after each question. A server with no other client, as under
  // xvfb-run, would then reset, and refuse the next.
  [[maybe_unused]] static Display* const held =
      XInitThreads() != 0 ? XOpenDisplay(nullptr) : nullptr;
#endif
  try {
    return {CImgDisplay::screen_width(), CImgDisplay::screen_height()};
  } catch (const cimg_library::CImgException&) {
    throw NoDisplay("the display '" + std::string(name) + "' cannot be opened");
  }
}

Window::Window(const std::string& title, Size size, Pixel place)
    : parts_(std::make_unique<Parts>()) {
  try {
    parts_->display.assign(size.width, size.height, title.c_str(), 0).move(place.x, place.y);
  } catch (const cimg_library::CImgException&) {
    throw NoDisplay("the display does not take our windows");
  }
}

Window::Window(Window&& other) noexcept = default;
Window::~Window() = default;

bool Window::is_open() const { return !parts_->display.is_closed(); }
Size Window::size() const { return {parts_->display.width(), parts_->display.height()}; }

bool Window::adopt_new_size() {
  const bool resized = parts_->display.is_resized();
  if (resized) parts_->display.resize(false);
  return resized;
}

void Window::show(const Image& image) {
  cimg_library::CImg<unsigned char>& planes =
      parts_->planes.assign(image.width, image.height, 1, 3);
  const std::size_t pixels = image.rgb.size() / 3;
  for (unsigned colour = 0; colour < 3; ++colour) {
    unsigned char* const plane = planes.data(0, 0, 0, colour);
    for (std::size_t i = 0; i < pixels; ++i) plane[i] = image.rgb[3 * i + colour];
  }
  parts_->display.display(planes);
}

std::optional<Pixel> Window::pointer() const {
  const int x = parts_->display.mouse_x();
  const int y = parts_->display.mouse_y();
  if (x < 0 || y < 0) return std::nullopt;
  return Pixel{x * parts_->planes.width() / size().width,
               y * parts_->planes.height() / size().height};
}

// CImg lists presses with the newest first, and puts a 0 for each release.
std::vector<Key> Window::take_keys() {
  constexpr unsigned history = 128;
  std::vector<Key> keys;
  bool any = false;
  for (unsigned age = history; age-- > 0;) {
    const unsigned code = parts_->display.key(age);
    any |= code != 0;
    if (code == cimg::keySPACE) keys.push_back(Key::pause);
    if (code == cimg::keyN || code == cimg::keyARROWRIGHT) keys.push_back(Key::step);
    if (code == cimg::keyQ || code == cimg::keyESC) keys.push_back(Key::quit);
  }
  if (any) parts_->display.set_key();
  return keys;
}

}  // namespace retina
