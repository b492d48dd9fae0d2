#include "formats/video_writer.hpp"

#include <fmt/core.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/extensions.hpp"
#include "formats/staged_file.hpp"

namespace retina {

namespace fs = std::filesystem;

void VideoWriter::check(const fs::path& path) {
  const std::vector<std::string> extensions{".mp4", ".mkv", ".mov", ".avi", ".webm", ".gif"};
  if (!has_extension(path, extensions)) {
    throw InputError(
        fmt::format("the video '{}' must end in {}", path.string(), list_in_words(extensions)));
  }
  require_ffmpeg();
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
  if (has_extension(path_, {".gif"})) {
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
  encoder_.emplace(std::move(words), STDIN_FILENO);
}

VideoWriter::~VideoWriter() {
  encoder_.reset();
  unlink(staged_path(path_).c_str());
}

void VideoWriter::write(std::span<const std::uint8_t> frame) {
  while (!frame.empty() && !failed_) {
    const ssize_t sent = send(encoder_->socket(), frame.data(), frame.size(), MSG_NOSIGNAL);
    failed_ = sent < 0 && errno != EINTR;
    frame = frame.subspan(std::max<ssize_t>(sent, 0));
  }
}

void VideoWriter::commit() {
  if (!encoder_->finish() || failed_)
    throw std::runtime_error(fmt::format("ffmpeg could not write '{}'", path_.string()));
  fs::rename(staged_path(path_), path_);
}

}  // namespace retina
