#include "formats/video_writer.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <sstream>
#include <utility>
#include <vector>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/staged_file.hpp"

namespace retina {
namespace {

namespace fs = std::filesystem;

bool has_ffmpeg() {
  const char* const path = std::getenv("PATH");
  std::istringstream folders(path ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (access((fs::path(folder) / "ffmpeg").c_str(), X_OK) == 0) return true;
  }
  return false;
}

/// Starts a program, without a shell, reading from `input`. It gets a process group of its own, so
/// that Ctrl-C leaves it to finish the file.
pid_t spawn(std::vector<std::string> words, int input) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t process = 0;
  const int fault =
      posix_spawnp(&process, arguments[0], &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return fault == 0 ? process : 0;
}

}  // namespace

void VideoWriter::check(const fs::path& path) {
  const std::vector<std::string> extensions{".mp4", ".mkv", ".mov", ".avi", ".webm", ".gif"};
  if (std::ranges::count(extensions, lower_case(path.extension().string())) == 0) {
    throw InputError(
        fmt::format("the video '{}' must end in {}", path.string(), list_in_words(extensions)));
  }
  if (!has_ffmpeg())
    throw InputError("a video needs the ffmpeg program; install it, as with 'apt install ffmpeg'");
}

VideoWriter::VideoWriter(fs::path path, int width, int height, double frames_per_second)
    : path_(std::move(path)) {
  std::vector<std::string> words{"ffmpeg",
                                 "-v",
                                 "error",
                                 "-nostdin",
                                 "-y",
                                 "-f",
                                 "rawvideo",
                                 "-pixel_format",
                                 "rgb24",
                                 "-video_size",
                                 fmt::format("{}x{}", width, height),
                                 "-framerate",
                                 fmt::format("{:.6f}", frames_per_second),
                                 "-i",
                                 "pipe:0"};
  if (lower_case(path_.extension().string()) == ".gif") {
    // A palette for each frame: one for the whole file would hold every frame in memory.
    words.insert(
        words.end(),
        {"-vf",
         "split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=none"});
  } else {
    words.insert(words.end(), {"-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white", "-pix_fmt",
                               "yuv420p", "-q:v", "2"});
  }
  words.push_back("file:" + staged_path(path_).string());
  if (std::error_code ignored; path_.has_parent_path())
    fs::create_directories(path_.parent_path(), ignored);
  // Unlike a pipe, a socket can be written to without the risk of SIGPIPE.
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0) {
    encoder_ = spawn(words, ends[0]);
    close(ends[0]);
    socket_ = ends[1];
  }
  failed_ = encoder_ == 0;
}

VideoWriter::~VideoWriter() {
  end_encoder();
  unlink(staged_path(path_).c_str());
}

void VideoWriter::write(std::span<const std::uint8_t> frame) {
  while (!frame.empty() && !failed_) {
    const ssize_t sent = send(socket_, frame.data(), frame.size(), MSG_NOSIGNAL);
    failed_ = sent < 0 && errno != EINTR;
    frame = frame.subspan(std::max<ssize_t>(sent, 0));
  }
}

bool VideoWriter::end_encoder() {
  if (socket_ >= 0) close(std::exchange(socket_, -1));
  int status = -1;
  while (encoder_ != 0 && waitpid(encoder_, &status, 0) < 0 && errno == EINTR) {
  }
  encoder_ = 0;
  return status == 0;
}

void VideoWriter::commit() {
  if (!end_encoder() || failed_)
    throw std::runtime_error(fmt::format("ffmpeg could not write '{}'", path_.string()));
  fs::rename(staged_path(path_), path_);
}

}  // namespace retina
