#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#define RETINA_API __attribute__((visibility("default")))

// The whole public interface; C++17 is enough for it. Times are in ms, and x runs fastest.
namespace retina {

/// The script, an option, a frame or a request is at fault. what() names each place and cause.
class RETINA_API ScriptError : public std::runtime_error {
 public:
  explicit ScriptError(const std::string& message, std::string file = "", int line = 0)
      : std::runtime_error(message), file_(std::move(file)), line_(line) {}

  /// Of the first fault; empty and 0 if it is not in a script.
  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] int line() const { return line_; }

 private:
  std::string file_;
  int line_;
};

struct FrameSize {
  int width = 0;
  int height = 0;
};

/// What the command line's options of the same names do.
struct Options {
  std::map<std::string, std::string> parameters;  ///< As `--set NAME=VALUE`.
  std::optional<std::filesystem::path> input;
  std::optional<FrameSize> camera;  ///< Replaces the stimulus by frames from set_frame().
  std::optional<double> fps;
  std::optional<double> steps_per_frame;
  std::vector<std::string> record;
  /// Those that layer() can read, and whose spikes are kept. Left out, every module.
  std::optional<std::vector<std::string>> layers;
  std::uint64_t seed = 0;
  int threads = 0;  ///< At most; 0 for OMP_NUM_THREADS or the cores.
  bool single_precision = false;
};

/// Rows of pixels without padding. A pixel is grey, or R, G and B, or those and an ignored fourth.
template <class Sample>
struct FrameView {
  const Sample* samples = nullptr;
  int width = 0;
  int height = 0;
  int channels = 1;
};

struct Array {
  std::vector<std::size_t> shape;
  std::vector<double> values;
};

/// What a stretch of steps has recorded.
struct Results {
  struct Trace : Array {
    std::string unit;
    std::string axis_name;     ///< Of the first dimension: "time_ms", "x" or "y".
    std::vector<double> axis;  ///< A time is that at which the row's step starts.
    double axis_step = 1;
  };

  /// In the order of time.
  struct Spikes {
    std::vector<double> times_ms;
    std::vector<std::int64_t> cells;
    std::size_t cell_count = 0;
    std::vector<std::string>
        modules;  ///< Of a `spike_times` output: those whose spikes it repeats.
  };

  double start_ms = 0;
  double end_ms = 0;
  std::map<std::string, Trace> traces;   ///< By a multimeter's title, or a recorded id.
  std::map<std::string, Spikes> spikes;  ///< By the id of an output, or of a module that fires.
};

/// A model in motion. It writes no files and opens no windows. Several can run at once, each on one
/// thread at a time. Any call may throw ScriptError.
class RETINA_API Retina {
 public:
  /// Asked every few milliseconds, on the calling thread. False ends the call after a whole step.
  using KeepGoing = std::function<bool()>;

  /// From a script, a VirtualRetina XML file, or the name of a shipped example.
  explicit Retina(const std::filesystem::path& file, const Options& options = {});
  /// `name` stands in messages, and relative paths are also sought in its folder.
  static Retina from_text(const std::string& text, const Options& options = {},
                          const std::string& name = "<script>");
  Retina(Retina&&) noexcept;
  Retina& operator=(Retina&&) noexcept;
  ~Retina();

  /// Runs to where the command line would end.
  void run(const KeepGoing& keep_going = {});
  /// Runs on for a whole number of steps, past SimTime too, but not past the input's end.
  void run_for(double duration_ms, const KeepGoing& keep_going = {});
  void step() { run_for(step_ms()); }

  /// What was recorded since the last such call. That includes the steps before an error.
  Results take_results();

  /// Copies a frame for the `camera` input, which holds it until the next, and is dark before the
  /// first.
  void set_frame(FrameView<std::uint8_t> frame);
  void set_frame(FrameView<double> frame);

  /// Returns to time 0, with the noise of this trial.
  void reset(int trial = 1);

  /// After the latest step, shaped (y, x).
  [[nodiscard]] Array layer(const std::string& id) const;
  /// Each cell's x and y in degrees, shaped (y, x, 2); NaN where a mosaic has no cell.
  [[nodiscard]] Array positions(const std::string& id) const;
  /// Of a mosaic, shaped (y, x): 1, 2 and 3 for L, M and S; 1 and 2 for ON and OFF; 0 for no cell.
  [[nodiscard]] Array cell_types(const std::string& id) const;

  /// After the latest step, the layers that are connected to 'Output', one after another.
  [[nodiscard]] std::vector<double> output() const;
  [[nodiscard]] std::size_t output_size() const;
  /// One cell of them.
  [[nodiscard]] double output_at(int row, int column, int layer) const;

  [[nodiscard]] double time_ms() const;
  [[nodiscard]] double step_ms() const;
  [[nodiscard]] FrameSize frame_size() const;
  /// What the command line would print as warnings and notes. set_frame() may add to them.
  [[nodiscard]] const std::vector<std::string>& warnings() const;

 private:
  class State;
  explicit Retina(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

RETINA_API std::string version();

}  // namespace retina
