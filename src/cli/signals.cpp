#include "cli/signals.hpp"

#include <unistd.h>

#include <csignal>
#include <ctime>

#include "cli/commands.hpp"

namespace retina {

std::atomic<bool> stop_requested = false;

namespace {

// `timeout` sends its signal twice at once, which must not count as insisting.
void on_signal(int signal) {
  static std::atomic<std::time_t> first_at = 0;
  if (!stop_requested.exchange(true)) {
    first_at = std::time(nullptr);
  } else if (signal == SIGINT && first_at != 0 && std::time(nullptr) - first_at > 1) {
    _exit(interrupted);
  }
}

}  // namespace

void catch_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (signal == SIGHUP && action.sa_handler == SIG_IGN) continue;  // As under nohup.
    action.sa_handler = on_signal;
    action.sa_flags = SA_RESTART;
    sigaction(signal, &action, nullptr);
  }
  // These become failed writes, which are reported.
  for (const int signal : {SIGXFSZ, SIGPIPE}) static_cast<void>(std::signal(signal, SIG_IGN));
}

}  // namespace retina
