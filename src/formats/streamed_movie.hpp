#pragma once

#include <filesystem>
#include <memory>

#include "formats/image_stream.hpp"

// Frames that can be read in order only. Each function waits for the first, and throws InputError.
namespace retina {

/// By its name: a video file, or a camera such as /dev/video0.
bool is_for_ffmpeg(const std::filesystem::path& path);
std::unique_ptr<FrameSource> open_with_ffmpeg(const std::filesystem::path& path,
                                              const GivesUp& gives_up);

/// Images on standard input, or from a named pipe.
std::unique_ptr<FrameSource> open_pipe(const std::optional<std::filesystem::path>& path,
                                       const GivesUp& gives_up);

/// Images from one peer. `url` is tcp://ADDRESS:PORT, where the address 'passive' is loopback.
std::unique_ptr<FrameSource> listen_for_images(const std::string& url, const GivesUp& gives_up);

}  // namespace retina
