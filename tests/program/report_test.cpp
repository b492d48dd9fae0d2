#include <set>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

const std::string model = R"(
  retina.SimTime(200)
  retina.Input('grating', width=9, height=5, period=9, freq=10, Lum=100, Contr=1)
  retina.Create('LinearFilter', '<b>', type='Exp', tau=5); retina.Connect('rods', '<b>')
  retina.Show('Input'); retina.Show('<b>')
  retina.Multimeter('temporal', '<script>"#?', '<b>', x=1, y=1)
  retina.Multimeter('temporal', 'hidden', '<b>', x=1, y=1, Show=False)
  retina.Multimeter('temporal_all', 'all', '<b>')
  retina.Output('spikes', 'Output_s'); retina.Connect('<b>', 'Output_s')
)";

std::string file_at(const std::string& url) {
  std::string name;
  for (std::size_t i = 0; i < url.size(); i += url[i] == '%' ? 3 : 1) {
    name +=
        url[i] == '%' ? static_cast<char>(std::stoi(url.substr(i + 1, 2), nullptr, 16)) : url[i];
  }
  return name;
}

}  // namespace

TEST_CASE("the page links to every figure and file, and keeps names as text") {
  const Workspace work;
  work.write("s.py", model);
  const Outcome outcome = work.run("retina s.py");
  CHECK_CONTAINS(outcome.err, "there is no display; running without windows");
  const std::string page = work.read("results/index.html");
  for (const char* banned : {"<script", "<b>", "http"})
    CHECK(page.find(banned) == std::string::npos);
  CHECK_CONTAINS(page, "tau = 5");
  std::set<std::string> linked{"index.html"};
  for (std::size_t at = 0; (at = page.find("href=\"", at)) != std::string::npos;) {
    at += 6;
    linked.insert(file_at(page.substr(at, page.find('"', at) - at)));
  }
  CHECK(std::vector(linked.begin(), linked.end()) == work.list("results"));
  CHECK_FALSE(work.has("results/hidden.png"));
  for (const std::string figure : {"all", "spikes", "layers", "'<script>\"#?'"})
    CHECK(work.image("-i results/" + figure + ".png").width > 600);
}

TEST_CASE("--no-plots leaves only the data") {
  const Workspace work;
  work.write("s.py", model);
  work.succeed("retina s.py --no-plots");
  CHECK(work.list("results") == std::vector<std::string>{"<script>\"#?.csv", "all.csv",
                                                         "hidden.csv", "run.json", "spikes.spk"});
}

TEST_CASE("a video holds the shown layers side by side, in real time") {
  const Workspace work;
  work.write("s.py", model);
  const std::string file = GENERATE("'$(touch x) %d.mp4'", "./-a.gif");
  work.succeed("retina s.py --set DisplayZoom=40 --video " + file);
  CHECK(work.run("ffprobe -v error -count_frames -show_entries stream=nb_read_frames,r_frame_rate "
                 "-of csv=p=0 " +
                 file)
            .out == "50/1,10\n");
  const Image frame = work.image("-i " + file);
  CHECK(frame.width >= 2 * 9 * 40);
  CHECK(frame.height < 2 * 5 * 40);
  CHECK(work.list(".").size() == 3);
  CHECK_CONTAINS(work.run("retina s.py --video a.txt").err, "must end in");
  CHECK_CONTAINS(work.run("PATH=../bin retina s.py --video a.gif").err, "needs the ffmpeg program");
}
