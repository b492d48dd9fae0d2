#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "formats/descriptor.hpp"

namespace retina {

/// Throws InputError unless the ffmpeg program is installed.
void require_ffmpeg();

/// ffmpeg or ffprobe, started without a shell, with a socket as its standard input or output. It
/// has a process group of its own, so that Ctrl-C leaves it to finish.
class Ffmpeg {
 public:
  /// Throws std::system_error if it cannot start.
  Ffmpeg(std::vector<std::string> words, int connected_stream);
  Ffmpeg(const Ffmpeg&) = delete;
  Ffmpeg& operator=(const Ffmpeg&) = delete;

  /// Kills it, unless finish() was called.
  ~Ffmpeg();

  [[nodiscard]] int socket() const { return socket_.get(); }

  /// Closes the socket and waits. Returns whether it succeeded.
  bool finish();

 private:
  Descriptor socket_;
  pid_t process_ = 0;
};

}  // namespace retina
