#include "cli/command_line.hpp"

#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <map>

#include "cli/option_values.hpp"
#include "core/limits.hpp"
#include "core/text.hpp"
#include "run/manifest.hpp"

namespace retina {
namespace {

constexpr const char* other_commands = R"(Other commands:
  retina check SCRIPT         validate a script and summarise it
  retina graph SCRIPT         print its graph as Graphviz text
  retina modules [TYPE]       list the types of module, input and recorder, or describe one
  retina sweep SCRIPT         run it at many values of its parameters
  retina fit SCRIPT           fit its parameters to recorded traces
  retina convert MODEL.xml    print a VirtualRetina model as a retina script
  retina virtualretina ...    take the flags of VirtualRetina's program, and write its files

Exit status: 0 done, 2 the input is at fault, 130 interrupted, 1 anything else.)";

/// An option with one value, which `take` checks and stores. Given twice, the last counts.
CLI::Option* add_value(CLI::App& app, const std::string& names, const std::string& placeholder,
                       const std::string& help,
                       const std::function<void(const std::string&)>& take) {
  return app.add_option_function<std::string>(names, take, help)
      ->option_text(placeholder)
      ->take_last();
}

void add_list(CLI::App& app, const std::string& name, const std::string& placeholder,
              const std::string& help, std::vector<std::string>& list) {
  app.add_option(
         name, [&](const CLI::results_t& values) { return !(list = values).empty(); }, help)
      ->option_text(placeholder)
      ->take_all();
}

template <class Value>
void add_choice(CLI::App& app, const std::string& name, const std::string& help,
                const std::vector<std::pair<std::string, Value>>& choices, Value& chosen) {
  std::vector<std::string> words;
  std::string placeholder;
  for (const auto& choice : choices) {
    placeholder += (words.empty() ? "" : "|") + choice.first;
    words.push_back(choice.first);
  }
  add_value(app, name, placeholder, help, [=, &chosen](const std::string& word) {
    const auto found = std::ranges::find(words, lower_case(word));
    if (found == words.end())
      throw InputError(name + " must be " + list_in_words(words) + ", not '" + word + "'");
    chosen = choices[found - words.begin()].second;
  });
}

void add_script_options(CLI::App& app, CommandLine& line) {
  Overrides& overrides = line.overrides;
  add_value(app, "SCRIPT", " ",
            "A retina script, a VirtualRetina .xml file, or the name of a shipped example",
            [&](const std::string& text) { line.script = text; })
      ->multi_option_policy(CLI::MultiOptionPolicy::Throw);
  add_list(
      app, "--set", "NAME=VALUE",
      "Change a variable, a setting such as SimTime, Input.parameter or id.parameter; repeatable",
      overrides.assignments);
  add_value(app, "--input", "PATH",
            "In place of the stimulus: a folder of images, a video, .npy, .inr, a picture, a "
            "camera, tcp://passive:PORT, or - for standard input",
            [&](const std::string& text) { overrides.input = text; });
  add_value(app, "--crop", "X,Y,W,H", "Use only this part of each frame",
            [&](const std::string& text) { overrides.crop = text; });
  add_value(app, "--resize", "WxH", "Then resize it; with Wx or xH, the shape is kept",
            [&](const std::string& text) { overrides.resize = text; });
  CLI::Option* fps =
      add_value(app, "--fps", "X", "Frames per second of the input", [&](const std::string& text) {
        overrides.frames_per_second = positive_number("--fps", text);
      });
  add_value(app, "--steps-per-frame", "N", "Steps for which each frame is held",
            [&](const std::string& text) {
              overrides.steps_per_frame = positive_number("--steps-per-frame", text);
            })
      ->excludes(fps);
  app.add_flag("-q,--quiet", line.quiet, "Print errors only");
}

void add_file_options(CLI::App& app, RunOptions& options) {
  add_choice<FileFormat>(
      app, "--format", "Of multimeter files (default: csv)",
      {{"csv", FileFormat::csv}, {"npy", FileFormat::npy}, {"corem", FileFormat::corem}},
      options.format);
  add_list(app, "--record", "ID",
           "Save a module after every step as ID.npy, shaped (step, y, x); repeatable",
           options.recorded_layers);
}

void add_engine_options(CLI::App& app, CommandLine& line) {
  RunOptions& options = line.options;
  add_value(app, "-o,--output", "DIR", "The results folder (default: results)",
            [&](const std::string& text) { options.folder = text; });
  add_value(app, "--seed", "N", "Of all noise (default: 0)", [&](const std::string& text) {
    options.engine.seed = whole_number("--seed", text, 0, UINT64_MAX);
  });
  add_value(app, "--threads", "N", "At most this many (default: OMP_NUM_THREADS, else the cores)",
            [&](const std::string& text) {
              options.engine.threads =
                  static_cast<int>(whole_number("--threads", text, 1, limits::threads));
            });
  add_choice<Precision>(app, "--precision", "Of the arithmetic (default: double)",
                        {{"double", Precision::float64}, {"single", Precision::float32}},
                        options.engine.precision);
  app.add_flag_callback(
      "--no-display", [&] { line.display = false; }, "Open no windows");
  app.add_flag_callback(
      "--no-plots", [&] { line.plots = false; }, "Write no figures, no index.html and no video");
  app.add_flag("-p,--progress", line.progress, "Show progress even when not on a terminal");
}

void add_run_options(CLI::App& app, CommandLine& line) {
  add_engine_options(app, line);
  add_file_options(app, line.options);
  app.add_flag_callback(
      "--allow-outside", [&] { line.options.reach = Reach::anywhere; },
      "Let the script write beyond the working and results folders");
  add_value(app, "--video", "FILE",
            "Film the shown layers, as .mp4, .mkv, .mov, .avi, .webm or .gif (needs ffmpeg)",
            [&](const std::string& text) { line.video = text; });
  app.add_flag("-v,--verbose", line.verbose, "Also print how the run is computed");
}

void add_sweep_options(CLI::App& app, CommandLine& line) {
  SweepRequest& sweep = line.sweep;
  add_list(app, "--vary", "NAME=VALUES",
           "1,2,5 or lin:LOW:HIGH:COUNT or log:LOW:HIGH:COUNT, for any name that --set takes, or "
           "input, or seed; repeatable, for a grid",
           sweep.varied);
  add_value(app, "--points", "FILE.csv", "A point for each row, under a header of such names",
            [&](const std::string& text) { sweep.table = text; })
      ->multi_option_policy(CLI::MultiOptionPolicy::Throw);
  CLI::Option* shard = add_value(
      app, "--shard", "I/N", "Run every Nth point (default: as mpirun, srun or a job array says)",
      [&](const std::string& text) { sweep.shard = Shard::parse(text); });
  app.add_flag("--collect", sweep.collects,
               "Only write the summary of the points in the results folder")
      ->excludes(shard);
  add_engine_options(app, line);
  add_file_options(app, line.options);
}

void add_fit_options(CLI::App& app, CommandLine& line) {
  FitRequest& fit = line.fit;
  add_list(
      app, "--free", "NAME=LOW:HIGH",
      "A parameter to fit, by any name that --set takes; log:LOW:HIGH spans decades; repeatable",
      fit.free);
  add_list(app, "--target", "TITLE=FILE.csv",
           "Times and values that the multimeter with this title should give; repeatable",
           fit.targets);
  add_value(app, "--evaluations", "N",
            "At most so many runs of the model (default: 500 for each parameter)",
            [&](const std::string& text) {
              fit.evaluations = whole_number("--evaluations", text, 1, limits::steps);
            });
  add_value(app, "--seconds", "X", "At most this long",
            [&](const std::string& text) { fit.seconds = positive_number("--seconds", text); });
  add_engine_options(app, line);
}

void reject_extras(const CLI::App& app) {
  if (app.remaining().empty()) return;
  const std::string extra = app.remaining().front();
  if (!extra.starts_with('-')) throw InputError("unexpected argument '" + extra + "'; see --help");
  if (extra == "-ret") throw InputError("'-ret' is a flag of 'retina virtualretina'");
  std::vector<std::string> known;
  for (const CLI::Option* option : app.get_options()) known.push_back(option->get_name());
  const std::string name = extra.substr(0, extra.find('='));
  throw InputError("unknown option '" + name + "'" + suggest(name, known));
}

}  // namespace

bool CommandLine::shows_progress() const {
  return progress || (!quiet && isatty(STDERR_FILENO) != 0);
}

std::optional<CommandLine> parse_command_line(std::vector<std::string> words) {
  const std::map<std::string, Command> commands{
      {"check", Command::check},     {"graph", Command::graph}, {"convert", Command::convert},
      {"modules", Command::modules}, {"sweep", Command::sweep}, {"fit", Command::fit}};
  const auto command = words.size() > 1 ? commands.find(words[1]) : commands.end();
  const int skipped = command == commands.end() ? 0 : 1;
  CommandLine line{.command = skipped == 0 ? Command::run : command->second};
  if (words.empty()) words.emplace_back();
  if (std::filesystem::path(words[0]).filename() == "corem")
    line.options.format = FileFormat::corem;

  CLI::App app("A retina simulator.", skipped == 0 ? "retina" : "retina " + command->first);
  app.allow_extras();
  app.set_version_flag("--version", "retina " + program_version());
  if (line.command == Command::modules) {
    add_value(app, "TYPE", " ", "The type to describe",
              [&](const std::string& text) { line.type = text; });
    app.add_flag("--markdown", line.markdown, "Print the whole reference as Markdown");
  } else {
    add_script_options(app, line);
    if (line.command == Command::run || line.command == Command::check) add_run_options(app, line);
    if (line.command == Command::sweep) add_sweep_options(app, line);
    if (line.command == Command::fit) add_fit_options(app, line);
    if (line.command == Command::run) app.footer(other_commands);
  }
  try {
    app.parse(std::vector(words.rbegin(), words.rend() - 1 - skipped));
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& fault) {
    throw InputError(std::string(fault.what()) + "; see --help");
  }
  reject_extras(app);
  line.options.draws = line.display || line.plots;
  const bool needs_no_script =
      line.command == Command::modules ||
      (line.sweep.collects && line.sweep.varied.empty() && !line.sweep.table);
  if (!needs_no_script && line.script.empty())
    throw InputError("name a script, as in 'retina example_1.py'; see --help");
  return line;
}

}  // namespace retina
