#include "cli/old_command_line.hpp"

#include <fmt/core.h>

#include <climits>
#include <iostream>
#include <map>
#include <random>
#include <sstream>

#include "cli/option_values.hpp"
#include "core/limits.hpp"
#include "core/text.hpp"
#include "script/script.hpp"

namespace retina {
namespace {

constexpr const char* usage = R"(Usage: retina virtualretina [flags] FRAME...

The frames are images, in order, or one INR movie.

  -ret FILE      the model (default: the shipped primate_parvo_magno.xml)
  -r N           steps per frame (default: 1); 0 only writes retina.xml
  -i FILE        take the frames' names from a text file
  -bf A -ef B    frames A to B - 1, from 0
  -initVal L     the luminance that the retina starts adapted to (default: half of white)
  -f N           enlarge the frames N times
  -x X -y Y      the point of fixation, in pixels (default: the middle)
  -outD DIR      the results folder (default: tmp)
  -savemap       write every map
  -saveCP        write the time courses of the central pixel
  -nS N          write maps and time courses every N steps
  -nodisp        open no windows
  -q N           3 prints errors only

--seed, --threads, --precision and --set are as in 'retina --help'. Without --seed, every run has
new noise, as in VirtualRetina; run.json tells its seed.
)";

/// The flags as given, and the names of the frames.
class OldFlags {
 public:
  explicit OldFlags(const std::vector<std::string>& words) {
    const std::vector<std::string> switches{"-savemap", "-saveCP", "-nodisp",
                                            "-h",       "-help",   "--help"};
    std::vector<std::string> known{"-ret",   "-r",        "-i",          "-bf",   "-ef", "-initVal",
                                   "-f",     "-x",        "-y",          "-outD", "-nS", "-q",
                                   "--seed", "--threads", "--precision", "--set"};
    known.insert(known.end(), switches.begin(), switches.end());
    for (std::size_t i = 0; i < words.size(); ++i) {
      const std::string& word = words[i];
      const bool is_ours = word.starts_with("--") && word != "--help";
      if (!word.starts_with('-')) {
        frames.push_back(word);
      } else if (std::ranges::count(known,
                                    word.substr(0, is_ours ? word.find('=') : word.size())) == 0) {
        throw InputError(fmt::format("unknown flag '{}'{}", word, suggest(word, known)));
      } else if (std::ranges::count(switches, word) > 0) {
        values_[word];
      } else if (word.find('=') != std::string::npos) {
        ours.push_back(word);
      } else if (++i == words.size()) {
        throw InputError(word + " needs a value");
      } else if (is_ours) {
        ours.insert(ours.end(), {word, words[i]});
      } else {
        values_[word] = words[i];
      }
    }
  }

  [[nodiscard]] bool has(const std::string& flag) const { return values_.contains(flag); }
  [[nodiscard]] std::string text(const std::string& flag, const char* otherwise) const {
    return has(flag) ? values_.at(flag) : otherwise;
  }
  [[nodiscard]] int whole(const std::string& flag, const char* otherwise, int low,
                          int high = INT_MAX) const {
    return static_cast<int>(whole_number(flag, text(flag, otherwise), low, high));
  }
  [[nodiscard]] std::optional<double> number(const std::string& flag) const {
    return has(flag) ? std::optional(any_number(flag, values_.at(flag))) : std::nullopt;
  }

  std::vector<std::string> frames;
  std::vector<std::string> ours;  ///< Options of the usual command line.

 private:
  std::map<std::string, std::string> values_;
};

std::vector<std::string> frames_of(const OldFlags& flags) {
  std::vector<std::string> frames = flags.frames;
  if (flags.has("-i")) {
    if (!frames.empty()) throw InputError("give the frames either with -i or by name, not both");
    std::istringstream names(read_source(flags.text("-i", "")).text);
    for (std::string name; names >> name;) frames.push_back(name);
  }
  if (frames.empty()) throw InputError("name some frames; see 'retina virtualretina -h'");
  return frames;
}

}  // namespace

bool is_old_command_line(const std::vector<std::string>& words) {
  return (words.size() > 1 && words[1] == "virtualretina") ||
         (!words.empty() && std::filesystem::path(words[0]).filename() == "Retina");
}

std::optional<CommandLine> parse_old_command_line(const std::vector<std::string>& words) {
  const int skipped = words.size() > 1 && words[1] == "virtualretina" ? 2 : 1;
  const OldFlags flags({words.begin() + skipped, words.end()});
  if (flags.has("-h") || flags.has("-help") || flags.has("--help")) {
    std::cout << usage;
    return std::nullopt;
  }
  std::vector<std::string> usual{"retina", "primate_parvo_magno.xml", "--no-plots", "--seed",
                                 std::to_string(std::random_device()())};
  if (flags.has("-nodisp")) usual.emplace_back("--no-display");
  usual.insert(usual.end(), flags.ours.begin(), flags.ours.end());

  CommandLine line = parse_command_line(usual).value();

  line.script = flags.text("-ret", line.script.c_str());
  line.quiet = flags.number("-q") >= 3;
  line.options.folder = flags.text("-outD", "tmp");
  line.overrides.frame_files = frames_of(flags);
  line.overrides.input = line.overrides.frame_files.front();
  const auto if_positive = [](const std::optional<double>& value) {
    return value > 0 ? value : std::nullopt;
  };
  line.viewing = {flags.number("-initVal"), flags.whole("-f", "1", 1, limits::frame_side),
                  if_positive(flags.number("-x")), if_positive(flags.number("-y")), false};
  virtualretina::OldFileOptions& files = line.old_files.emplace(
      virtualretina::OldFileOptions{flags.has("-savemap"), flags.has("-saveCP"),
                                    flags.whole("-nS", "1", 1), flags.whole("-r", "1", 0)});
  line.overrides.steps_per_frame = std::max(files.steps_per_frame, 1);
  if (const int first = flags.whole("-bf", "0", 0); flags.number("-ef") > first) {
    files.first_frame = first;
    line.overrides.assignments.push_back(fmt::format("Input.SkipNInitFrames={}", first));
    line.overrides.assignments.push_back(
        fmt::format("Input.MaxFrames={}", flags.whole("-ef", "", 1) - first));
  }
  return line;
}

}  // namespace retina
