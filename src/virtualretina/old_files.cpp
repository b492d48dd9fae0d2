#include "virtualretina/old_files.hpp"

#include <fmt/core.h>

#include <cmath>

#include "formats/array_headers.hpp"
#include "modules/gaze_path.hpp"
#include "virtualretina/translation.hpp"

namespace retina::virtualretina {
namespace {

std::string old_inr_header(std::int64_t width, int height) {
  constexpr std::size_t size = 252;
  std::string header = fmt::format(
      "#INRIMAGE-4#{{\nXDIM={}\nYDIM={}\nZDIM=1\nVDIM=1\nTYPE=float\nPIXSIZE=64 bits\nCPU=decm\n",
      width, height);
  header.resize(size, '\n');
  return header + "##}\n";
}

}  // namespace

OldFiles::OldFiles(Experiment& experiment, const Element& root, const OldFileOptions& options,
                   std::filesystem::path saved_configuration)
    : experiment_(experiment),
      root_(root),
      options_(options),
      saved_configuration_(std::move(saved_configuration)) {}

std::vector<OldFiles::Signal> OldFiles::signals() const {
  const auto either = [&](const char* first, const char* second = "") -> std::string {
    if (experiment_.model().find_module(first)) return first;
    return experiment_.model().find_module(second) ? second : "";
  };
  return {{either("receptor", "center"), "receptor"},
          {either("surround").empty() ? "" : either("horizontal", "surround"), "horizontal"},
          {"opl", "opl"},
          {either("bipolar"), "bipolar"},
          {either("adaptation"), "cgc_adaptation"}};
}

std::vector<Probe> OldFiles::probes() {
  std::vector<Probe> probes;
  const std::vector<std::string> results = analog_results(root_);
  const auto add_maps = [&](const std::string& id, const std::string& stem) {
    if (!id.empty() && (options_.saves_maps || std::ranges::count(results, id) > 0))
      probes.push_back(maps(direct_reading(id), stem));
  };
  for (const Signal& signal : signals())
    add_maps(signal.id, fmt::format("{0}Frames/{0}_signal", signal.name));
  const std::size_t layers = ganglion_layers(root_).size();
  for (std::size_t i = 0; i < layers; ++i)
    add_maps(fmt::format("ganglion_{}", i), fmt::format("ganglion_Layer_{}/ganglion_signal", i));
  if (const Module* bipolar = experiment_.model().find_module("bipolar");
      bipolar != nullptr && options_.saves_maps) {
    const double leak = 1 / bipolar->parameters.number("Rm");
    const double seconds = experiment_.model().clock().dt / 1000;
    probes.push_back(maps({.operands = {{.source = "adaptation"}}, .delay = 1},
                          "cgc_attenuationFrames/cgc_attenuation_signal",
                          [=](double shunt) { return std::exp(-seconds * (leak + shunt)); }));
  }
  if (!options_.saves_centre) return probes;
  std::vector<Signal> traced = signals();
  traced.insert(traced.end(), {{"view", "input"}, {layers > 0 ? "ganglion_0" : "", "ganglion"}});
  for (const Signal& signal : traced) probes.push_back(time_course(signal));
  return probes;
}

Probe OldFiles::maps(const Connection& reading, const std::string& stem,
                     const std::function<double(double)>& convert) {
  const Region whole = experiment_.grids().of(reading).whole();
  return {reading,
          whole,
          {.stride = options_.stride},
          [=, this](Step step, std::span<const double> values) {
            ResultsFolder& folder = experiment_.folder();
            for (Step number = step / options_.stride; !values.empty();
                 values = values.subspan(whole.cells()), ++number) {
              std::vector<double> map(values.begin(),
                                      values.begin() + static_cast<std::ptrdiff_t>(whole.cells()));
              if (convert) std::ranges::transform(map, map.begin(), convert);
              folder.write(folder.path() / fmt::format("{}_{:06}.inr", stem, number),
                           old_inr_header(whole.width, whole.height).append(bytes_of(map)));
              folder.throw_if_failed();
            }
          }};
}

/// That of a stage which the model lacks is all zeros.
Probe OldFiles::time_course(const Signal& signal) {
  const std::string id = signal.id.empty() ? std::string(zeros_id) : signal.id;
  const Grid& grid = experiment_.grids().of(id);
  StagedFile& file = time_courses_.emplace_back(
      experiment_.folder().claim_file(fmt::format("results/{}CP.inr", signal.name)),
      old_inr_header(0, 1));
  return {direct_reading(id),
          {grid.centre_x(), grid.centre_y()},
          {.stride = options_.stride},
          [&file](Step /*step*/, std::span<const double> values) {
            file.append(bytes_of(values), std::ssize(values));
          }};
}

void OldFiles::finish(const std::string& /*stopped_by*/) {
  for (StagedFile& file : time_courses_)
    experiment_.folder().commit(file, [](std::int64_t count) { return old_inr_header(count, 1); });
  write_summary();
}

void OldFiles::write_summary() {
  const Model& model = experiment_.model();
  ResultsFolder& folder = experiment_.folder();
  const Step steps =
      experiment_.progress().trial > 0 ? experiment_.steps() : experiment_.progress().step;
  std::string text = "#Tested_sequence: ";
  for (const std::string& file : model.frame_files)
    text += std::filesystem::absolute(file).lexically_normal().string() + ' ';
  text += fmt::format(
      "\n#Used_retina: {}\n#Frame_repetition: {}\n#Beginning_frame: {}\n#End_frame: "
      "{}\n#Corresponding_spike_train: {}\n#Center_of_retina: \n",
      saved_configuration_.string(), options_.steps_per_frame, options_.first_frame,
      options_.first_frame + steps / std::max(options_.steps_per_frame, 1),
      (folder.path() / "spikes.spk").string());
  const Grid& frame = experiment_.grid();
  std::optional<GazePath> gaze;
  if (const Module* eye = model.find_module("eye"))
    gaze.emplace(eye->parameters, frame, model.clock(), experiment_.options().engine.seed);
  const Corner centre =
      gaze ? gaze->resting_centre() : Corner{frame.width / 2.0, frame.height / 2.0};
  text += fmt::format("0 {:g} {:g}\n", centre.x, centre.y);
  for (Step step = 0; root_.child("basic-microsaccade-generator") != nullptr && step < steps;
       ++step) {
    const Corner now = gaze->centre_at(0, step);
    text += fmt::format("{:g},{:g},{:g}\n", model.clock().time(step) / 1000, now.x, now.y);
  }
  folder.write(folder.claim_file("results/simulation.txt"), text);
}

}  // namespace retina::virtualretina
