#include <fmt/core.h>
#include <sys/wait.h>

#include <csignal>
#include <utility>

#include "figures/map_panel.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

/// A process that does not outlive its test.
class Background {
 public:
  Background(const Workspace& work, const std::string& command)
      : work_(work), process_(work.start(command)) {}
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;
  ~Background() {
    if (process_ != 0) kill(process_, SIGTERM);
    if (process_ != 0) waitpid(process_, nullptr, 0);
  }

  Outcome finish() { return work_.finish(std::exchange(process_, 0)); }

 private:
  const Workspace& work_;
  pid_t process_;
};

/// A virtual screen, and a user in front of it.
class Desktop {
 public:
  explicit Desktop(const Workspace& work)
      : work_(work),
        server_(work,
                "exec Xvfb -displayfd 3 -screen 0 1400x1000x24 -nolisten tcp -noreset 3>display") {
    wait_until([&] { return work.has("display") && work.read("display").ends_with('\n'); });
    name_ = fmt::format(":{}", std::stoi(work.read("display")));
  }

  [[nodiscard]] std::string on_it(const std::string& command) const {
    return fmt::format("export DISPLAY={}; exec {}", name_, command);
  }
  void xdotool(const std::string& words) const { work_.succeed(on_it("xdotool " + words)); }

  /// Where the window with this title is, once it is there.
  [[nodiscard]] Region find(const std::string& title) const {
    const Outcome found = work_.run(on_it(fmt::format(
        "timeout 60 xdotool search --sync --onlyvisible --name '^{}$' getwindowgeometry --shell",
        title)));
    const auto field = [&](const std::string& key) {
      return std::stoi(found.out.substr(found.out.find("\n" + key + "=") + key.size() + 2));
    };
    return {field("X"), field("Y"), field("WIDTH"), field("HEIGHT")};
  }

  [[nodiscard]] Image screenshot(const Region& part) const {
    return work_.image(fmt::format("-f x11grab -draw_mouse 0 -video_size {}x{} -i {}+{},{}",
                                   part.width, part.height, name_, part.x, part.y));
  }

 private:
  const Workspace& work_;
  Background server_;
  std::string name_;
};

/// In frame i, pixel (i, 1) of a 7 x 3 frame is red, and pixel (0, 0) is green.
void write_model(const Workspace& work) {
  for (int frame = 0; frame < 7; ++frame) {
    std::string pixels(7 * 3 * 3, '\0');
    pixels[1] = pixels[3 * (7 + frame)] = '\xFF';
    work.write(fmt::format("in/{}.ppm", frame), "P6 7 3 255\n" + pixels);
  }
  work.write("s.py", R"(
    retina.SimTime(1e9); retina.DisplayZoom(30); retina.DisplayWindows(2)
    retina.Input('sequence', 'in', timing='exact', RepeatLastFrame=True)
    retina.Create('StaticNonLinearity', 'opponent'); retina.Connect(['red_channel', '-', 'green_channel'], 'opponent')
    retina.Show('Input'); retina.Show('opponent'); retina.Show('zeros', margin=1)
    retina.Multimeter('temporal', 'trace', 'opponent', x=3, y=1)
  )");
}

/// A pixel of the window, inside a cell.
std::pair<int, int> pixel_of(Cell cell) {
  const MapPanel panel(7, 3, 30);
  for (int i = 0;; ++i) {
    const int x = i % panel.size().width;
    const int y = i / panel.size().width;
    if (panel.cell_at(x, y) == cell) return {x + 15, y + 15};
  }
}

Colour colour_of(const Image& window, Cell cell) {
  return window.at(pixel_of(cell).first, pixel_of(cell).second);
}

}  // namespace

TEST_CASE("windows show each step, read out the pointer, and save results on Q") {
  const Workspace work;
  write_model(work);
  const Desktop desktop(work);
  Background retina(work, desktop.on_it("retina s.py --set DisplayDelay=1e9"));
  CHECK(desktop.find("trace").width > 0);
  const Region input = desktop.find("Input");
  const Region layer = desktop.find("opponent");
  CHECK(layer.y == input.y);
  CHECK(layer.x >= input.x + input.width);
  CHECK(desktop.find("zeros").y >= input.y + input.height);
  CHECK(desktop.find("zeros").height < input.height);

  constexpr Colour red{255, 0, 0};
  wait_until([&] { return colour_of(desktop.screenshot(input), {0, 1}) == red; });
  CHECK(colour_of(desktop.screenshot(input), {0, 0}) == Colour{0, 255, 0});
  desktop.xdotool(
      fmt::format("mousemove {} {} key --delay 60 n Right n", input.x + 2, input.y + 2));
  wait_until([&] { return colour_of(desktop.screenshot(input), {3, 1}) == red; });

  // Signed values: warm above zero, cool below, and pale at zero.
  const Image signed_layer = desktop.screenshot(layer);
  CHECK(colour_of(signed_layer, {3, 1}).red > colour_of(signed_layer, {3, 1}).blue + 50);
  CHECK(colour_of(signed_layer, {0, 0}).blue > colour_of(signed_layer, {0, 0}).red + 50);
  CHECK(colour_of(signed_layer, {2, 1}).green > 220);

  desktop.xdotool(fmt::format("mousemove {} {}", layer.x + pixel_of({3, 1}).first,
                              layer.y + pixel_of({3, 1}).second));
  wait_until([&] { return desktop.screenshot(layer).rgb != signed_layer.rgb; });

  desktop.xdotool("key q");
  CHECK(retina.finish().status == 0);
  CHECK(work.numbers("results/trace.csv") == Numbers{0, 0, 0, 255});
  CHECK_CONTAINS(work.read("results/run.json"), "\"completed\": false");
  CHECK(work.has("results/trace.png"));
}

TEST_CASE("Space pauses and resumes") {
  const Workspace work;
  write_model(work);
  const Desktop desktop(work);
  Background retina(work, desktop.on_it("retina s.py"));
  CHECK(desktop.find("trace").width > 0);
  const Region input = desktop.find("Input");
  const auto is_moving = [&] {
    const Image before = desktop.screenshot(input);
    return desktop.screenshot(input).rgb != before.rgb;
  };
  wait_until(is_moving);
  desktop.xdotool(fmt::format("mousemove {} {} key space", input.x + 2, input.y + 2));
  wait_until([&] { return !is_moving(); });
  CHECK_FALSE(is_moving());
  desktop.xdotool("key space");
  wait_until(is_moving);
  desktop.xdotool("key q");
  CHECK(retina.finish().status == 0);
}

TEST_CASE("windows change no number, and are not waited for without a terminal") {
  const Workspace work;
  const Desktop desktop(work);
  work.succeed(desktop.on_it("timeout 60 retina ../examples/example_1.py -o shown"));
  work.succeed("retina ../examples/example_1.py --no-display -o hidden && diff -r shown hidden");
  CHECK(work.numbers("shown/edge.csv").size() == 1200);
}

TEST_CASE("a display that cannot be opened costs one line") {
  const Workspace work;
  write_model(work);
  const Outcome outcome = work.run("DISPLAY=nonsense retina s.py --set SimTime=9");
  CHECK(outcome.status == 0);
  CHECK_CONTAINS(outcome.err,
                 "retina: note: the display 'nonsense' cannot be opened; running without "
                 "windows\nretina: 9 steps");
}
