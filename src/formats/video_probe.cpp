#include "formats/video_probe.hpp"

#include <array>
#include <map>
#include <sstream>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/ffmpeg.hpp"

namespace retina {
namespace {

/// The positive values among "name=number" and "name=number/number" lines; of each name, the first.
std::map<std::string, double> figures_in(const std::string& text) {
  std::map<std::string, double> figures;
  std::istringstream lines(text);
  for (std::string name, value; std::getline(lines, name, '=') && std::getline(lines, value);) {
    const std::size_t slash = value.find('/');
    const double top = parse_number(value.substr(0, slash)).value_or(0);
    const double bottom =
        slash == std::string::npos ? 1 : parse_number(value.substr(slash + 1)).value_or(0);
    if (top > 0 && bottom > 0) figures.try_emplace(name, top / bottom);
  }
  return figures;
}

}  // namespace

VideoFacts probe_video(const std::vector<std::string>& input, bool counts_frames,
                       const std::string& name) {
  std::vector<std::string> words{
      "ffprobe",
      "-v",
      "error",
      "-select_streams",
      "v:0",
      "-of",
      "default=noprint_wrappers=1",
      "-show_entries",
      "stream=r_frame_rate,avg_frame_rate,duration,nb_read_packets:format=duration"};
  if (counts_frames) words.emplace_back("-count_packets");
  words.insert(words.end(), input.begin(), input.end());
  Ffmpeg prober(words, STDOUT_FILENO);
  std::string text;
  std::array<char, 1024> piece{};
  for (ssize_t got = 0; (got = read(prober.socket(), piece.data(), piece.size())) > 0;)
    text.append(piece.data(), got);
  std::map<std::string, double> figures = figures_in(text);

  // The nominal rate is exact where there is one, but can be anything where the rate varies.
  const double nominal = figures["r_frame_rate"];
  const double mean = figures["avg_frame_rate"];
  const double rate = mean == 0 || std::abs(nominal - mean) < 0.1 * mean ? nominal : mean;
  if (!prober.finish() || rate == 0) throw InputError("ffmpeg finds no video in " + name);
  if (!counts_frames) return {rate};
  return {rate,
          whole_part(std::max(figures["nb_read_packets"], std::round(figures["duration"] * rate)))};
}

}  // namespace retina
