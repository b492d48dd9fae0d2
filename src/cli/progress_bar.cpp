#include "cli/progress_bar.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>
#include <string>

namespace retina {
namespace {

constexpr const char* clear_line = "\r\033[K";

}  // namespace

ProgressBar::ProgressBar() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressBar::clear() {
  if (drawn_) std::cerr << clear_line;
  drawn_ = false;
}

void ProgressBar::show(double share) {
  if (!on_terminal_) {
    const int tenths = static_cast<int>(share * 10);
    if (tenths > tenths_) std::cerr << fmt::format("retina: {}%\n", tenths * 10);
    tenths_ = tenths;
    return;
  }
  constexpr int width = 40;
  const Time now = std::chrono::steady_clock::now();
  if (share <= 0 || now - drawn_at_ < std::chrono::milliseconds(100)) return;
  const double left = std::chrono::duration<double>(now - start_).count() * (1 - share) / share;
  std::cerr << fmt::format("{}[{:<{}}] {:3.0f}%  {:.0f} s left", clear_line,
                           std::string(static_cast<std::size_t>(share * width), '#'), width,
                           share * 100, left);
  drawn_ = true;
  drawn_at_ = now;
}

}  // namespace retina
