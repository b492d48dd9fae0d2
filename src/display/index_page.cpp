#include "display/index_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "core/text.hpp"
#include "model/wording.hpp"
#include "run/manifest.hpp"

namespace retina {
namespace {

constexpr std::size_t most_rows = 500;

constexpr const char* style = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: white; max-width: 1240px; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 1.6em; border-bottom: 1px solid #ccc }
.figures img { width: 600px; max-width: 100%; vertical-align: top }
.figures img.sheet { width: auto }
table { border-collapse: collapse }
th, td { text-align: left; vertical-align: top; padding: .2em 1.2em .2em 0; border-bottom: 1px solid #eee }
.stopped { color: #a11; font-weight: bold }
ul { columns: 18em; padding-left: 1.2em; overflow-wrap: anywhere }
)";

std::string escaped(const std::string& text) {
  std::string html;
  for (const char c : decode_text(printable(text))) {
    html += std::string_view("<>&\"'").find(c) == std::string_view::npos
                ? std::string(1, c)
                : fmt::format("&#{};", static_cast<int>(c));
  }
  return html;
}

std::string url_of(const std::string& file) {
  std::string url;
  for (const unsigned char c : file) {
    const bool plain =
        c < 0x80 && (std::isalnum(c) != 0 || c == '/' || c == '.' || c == '_' || c == '-');
    url += plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  }
  return url;
}

std::string link(const std::string& file) {
  return fmt::format(R"(<a href="{}">{}</a>)", url_of(file), escaped(file));
}

std::string row(const std::vector<std::string>& cells, const char* tag = "td") {
  std::string html = "<tr>";
  for (const std::string& cell : cells) html += fmt::format("<{0}>{1}</{0}>", tag, escaped(cell));
  return html + "</tr>\n";
}

/// A heading, and the first of `items`, each put in HTML by `render`, between `before` and `after`.
template <class Items, class Render>
std::string section(const char* heading, const std::string& before, const char* after,
                    const Items& items, Render render) {
  if (items.empty()) return "";
  std::string html = fmt::format("<h2>{}</h2>\n{}\n", heading, before);
  for (std::size_t i = 0; i < std::min(items.size(), most_rows); ++i) html += render(items[i]);
  html += after;
  if (items.size() > most_rows)
    html +=
        fmt::format("<p>{} more are listed in {}.</p>", items.size() - most_rows, link("run.json"));
  return html + "\n";
}

std::vector<std::vector<std::string>> facts_of(const Experiment& experiment) {
  const Model& model = experiment.model();
  std::vector<std::vector<std::string>> facts{
      {"Time", fmt::format("{} of {} ms",
                           counted(experiment.is_open_ended() ? experiment.progress().step
                                                              : experiment.steps(),
                                   "step"),
                           model.clock().dt)},
      {"Frame", fmt::format("{} wide, {} high", experiment.grid().width, experiment.grid().height)},
      {"Input", model.input.type + ": " + in_words(model.input.parameters.all())},
      {"Settings", in_words(model.settings.all())},
      {"Variables", in_words(model.variables)},
      {"Seed", std::to_string(experiment.options().engine.seed)},
      {"Precision", name_of(experiment.options().engine.precision)},
      {"Program", "retina " + program_version()}};
  std::erase_if(facts, [](const auto& fact) { return fact[1].empty(); });
  return facts;
}

}  // namespace

std::string index_page(const Experiment& experiment, const std::vector<PageFigure>& figures,
                       const std::string& stopped_by) {
  const Model& model = experiment.model();
  std::string html = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" "
      "content=\"width=device-width\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n<h1>{0}</h1>\n",
      escaped(model.script.filename()), style);
  if (!stopped_by.empty())
    html +=
        fmt::format("<p class=\"stopped\">This run is incomplete: {}.</p>\n", escaped(stopped_by));
  html += section("Figures", R"(<div class="figures">)", "</div>", figures,
                  [](const PageFigure& figure) {
                    return fmt::format("<a href=\"{0}\"><img src=\"{0}\" alt=\"{1}\"{2}></a>\n",
                                       url_of(figure.file), escaped(figure.title),
                                       figure.is_wide ? " class=\"sheet\"" : "");
                  });
  std::vector<std::string> data{"run.json"};
  std::ranges::copy_if(experiment.folder().files(), std::back_inserter(data),
                       [](const std::string& file) { return !file.ends_with(figure_ending); });
  std::ranges::stable_partition(
      data, [](const std::string& file) { return !file.starts_with("trials/"); });
  html += section("Data", "<ul>", "</ul>", data,
                  [](const std::string& file) { return "<li>" + link(file) + "</li>\n"; });
  html += section("Run", "<table>", "</table>", facts_of(experiment),
                  [](const auto& fact) { return row(fact); });
  html += section("Modules", "<table>" + row({"Id", "Type", "Reads", "Parameters"}, "th"),
                  "</table>", model.modules, [&](const Module& module) {
                    return row({module.id, module.type, ports_in_words(model, module),
                                in_words(module.parameters.all())});
                  });
  html += section("Recordings", "<table>" + row({"Title", "Type", "Reads", "Parameters"}, "th"),
                  "</table>", experiment.recorders(), [](const auto& recorder) {
                    const Observer& observer = recorder->observer();
                    return row({observer.id, observer.type, in_words(observer.input),
                                in_words(observer.parameters.all())});
                  });
  return html + "</html>\n";
}

}  // namespace retina
