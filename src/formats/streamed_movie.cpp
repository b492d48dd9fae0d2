#include "formats/streamed_movie.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include "core/error.hpp"
#include "formats/extensions.hpp"
#include "formats/ffmpeg.hpp"
#include "formats/tcp_peer.hpp"
#include "formats/video_probe.hpp"

namespace retina {
namespace {

namespace fs = std::filesystem;

class StreamedMovie final : public FrameSource {
 public:
  /// From a descriptor, or else from what `command` prints.
  struct Origin {
    std::string name;
    Descriptor input;
    std::vector<std::string> command;
    VideoFacts facts;
  };

  StreamedMovie(Origin origin, GivesUp gives_up)
      : origin_(std::move(origin)),
        gives_up_(std::move(gives_up)),
        frames_(origin_.facts.most_frames) {
    start();
    if (!reach(0)) throw InputError(origin_.name + " holds no frame");
    const Picture first = images_->decode();
    width_ = first.width;
    height_ = first.height;
  }

  [[nodiscard]] int width() const override { return width_; }
  [[nodiscard]] int height() const override { return height_; }
  [[nodiscard]] std::int64_t frames() const override { return frames_; }
  [[nodiscard]] bool can_repeat() const override { return origin_.facts.most_frames != never; }
  [[nodiscard]] std::optional<double> frames_per_second() const override {
    return origin_.facts.frames_per_second;
  }

  std::optional<Picture> read(std::int64_t frame) override {
    if (frame + 1 < images_->count()) start();
    if (!reach(frame)) return std::nullopt;
    Picture picture = images_->decode();
    if (picture.width != width_ || picture.height != height_) {
      throw InputError(fmt::format("frame {} (from 0) of {} is {} x {}, but the first is {} x {}",
                                   frame, origin_.name, picture.width, picture.height, width_,
                                   height_));
    }
    return picture;
  }

 private:
  void start() {
    if (images_ && !can_repeat()) throw std::logic_error("a stream was asked for an earlier frame");
    if (!origin_.command.empty()) decoder_.emplace(origin_.command, STDOUT_FILENO);
    images_.emplace(decoder_ ? decoder_->socket() : origin_.input.get(), origin_.name, gives_up_);
  }

  bool reach(std::int64_t frame) {
    while (images_->count() <= frame) {
      if (images_->count() < frames_ && images_->advance()) continue;
      frames_ = images_->count();
      if (decoder_ && !gives_up_() && !decoder_->finish())
        throw InputError(fmt::format("ffmpeg could not decode {} beyond its first {} frames",
                                     origin_.name, frames_));
      decoder_.reset();
      return false;
    }
    return true;
  }

  Origin origin_;
  GivesUp gives_up_;
  std::int64_t frames_;
  std::optional<Ffmpeg> decoder_;
  std::optional<ImageStream> images_;
  int width_ = 0;
  int height_ = 0;
};

bool is_camera(const fs::path& path) {
  return path.string().starts_with("/dev/video") || path.string().starts_with("/dev/v4l/");
}

}  // namespace

bool is_for_ffmpeg(const fs::path& path) {
  const bool is_video =
      has_extension(path, {".mp4", ".m4v", ".mkv", ".mov", ".avi", ".webm", ".mpg", ".mpeg", ".ts",
                           ".mts", ".ogv", ".wmv", ".flv", ".y4m", ".gif"});
  std::error_code ignored;
  return exists(path, ignored) && !is_directory(path, ignored) && (is_camera(path) || is_video);
}

std::unique_ptr<FrameSource> open_with_ffmpeg(const fs::path& path, const GivesUp& gives_up) {
  require_ffmpeg();
  // A playlist that poses as a video must not reach the network.
  const std::vector<std::string> input =
      is_camera(path)
          ? std::vector<std::string>{"-f", "v4l2", "-i", path}
          : std::vector<std::string>{"-protocol_whitelist", "file", "-i", "file:" + path.string()};
  StreamedMovie::Origin origin{.name = "'" + path.string() + "'",
                               .command = {"ffmpeg", "-v", "error", "-nostdin", "-xerror"}};
  origin.facts = probe_video(input, !is_camera(path), origin.name);
  origin.command.insert(origin.command.end(), input.begin(), input.end());
  origin.command.insert(origin.command.end(),
                        {"-map", "0:v:0", "-vf",
                         fmt::format("setpts=PTS-STARTPTS,fps={}", *origin.facts.frames_per_second),
                         "-f", "image2pipe", "-c:v", "ppm", "pipe:1"});
  return std::make_unique<StreamedMovie>(std::move(origin), gives_up);
}

std::unique_ptr<FrameSource> open_pipe(const std::optional<fs::path>& path,
                                       const GivesUp& gives_up) {
  const std::string name = path ? "'" + path->string() + "'" : "standard input";
  Descriptor input(path ? open(path->c_str(), O_RDONLY | O_CLOEXEC)
                        : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0));
  if (input.get() < 0)
    throw InputError(
        fmt::format("cannot read {}: {}", name, std::generic_category().message(errno)));
  if (isatty(input.get()) != 0)
    throw InputError(name + " is a terminal; pipe PNG, PGM or PPM images into it");
  return std::make_unique<StreamedMovie>(StreamedMovie::Origin{name, std::move(input)}, gives_up);
}

std::unique_ptr<FrameSource> listen_for_images(const std::string& url, const GivesUp& gives_up) {
  return std::make_unique<StreamedMovie>(
      StreamedMovie::Origin{"'" + url + "'", accept_one_peer(url)}, gives_up);
}

}  // namespace retina
