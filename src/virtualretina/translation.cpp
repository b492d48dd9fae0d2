#include "virtualretina/translation.hpp"

#include <fmt/core.h>

#include <cmath>

#include "script/script_writer.hpp"

namespace retina::virtualretina {
namespace {

using Entries = ScriptWriter::Entries;

std::string text(std::string_view words) { return ScriptWriter::quoted(words); }
std::string number(double value) { return fmt::format("{}", value); }
std::string ms(double seconds) { return fmt::format("{:.15g}", 1000 * seconds); }
std::string flag(double value) { return value != 0 ? "True" : "False"; }
std::string number_if(const std::optional<double>& value) { return value ? number(*value) : ""; }

/// What a module reads.
struct Feed {
  std::string source;
  bool is_late = false;  ///< As it stood after the previous step.
  std::string weight;
};

Feed late(std::string source, std::string weight = "") {
  return {std::move(source), true, std::move(weight)};
}

/// The pixels that VirtualRetina keeps between the cells and the edges of its maps.
double margin_of(const Element& root) {
  const auto square = [](double x) { return x * x; };
  const Element& retina = *root.child("retina");
  const Element& outer = retina.child("outer-plexiform-layer")->children.front();
  const bool is_linear = outer.name == "linear-version";
  double variance = 0;
  for (const Element* layer : ganglion_layers(root))
    variance = std::max(variance, square((*layer)["sigma-pool__deg"]));
  variance += square(outer[is_linear ? "center-sigma__deg" : "sigma-receptors__deg"]) +
              square(outer[is_linear ? "surround-sigma__deg" : "sigma-horizontal-cells__deg"]);
  if (const Element* control = retina.child("contrast-gain-control"))
    variance += square((*control)["adaptation-sigma__deg"]);
  return std::ceil(7 * std::sqrt(variance) * retina["pixels-per-degree"]);
}

class Translator {
 public:
  Translator(const Element& root, const Viewing& viewing)
      : root_(root),
        retina_(*root.child("retina")),
        scheme_(retina_.child("log-polar-scheme")),
        layers_(ganglion_layers(root)),
        viewing_(viewing) {}

  std::string write(const std::string& file_name, const Overrides& frames) {
    write_settings(file_name, frames);
    write_view();
    const Element& outer = retina_.child("outer-plexiform-layer")->children.front();
    if (outer.name == "linear-version") {
      write_linear_opl(outer);
    } else {
      write_luminance_opl(outer);
    }
    const Element* gain_control = retina_.child("contrast-gain-control");
    if (gain_control) write_gain_control(*gain_control);
    for (std::size_t i = 0; i < layers_.size(); ++i)
      write_ganglion_layer(i, gain_control ? "bipolar" : "opl");
    write_results();
    return script_.text();
  }

 private:
  void connect(const std::string& sources, const Feed& feed, const std::string& target,
               const char* port = "Current") {
    script_.call("Connect",
                 {sources, text(target), text(port),
                  ScriptWriter::dictionary({{"weight", feed.weight}}), feed.is_late ? "" : "now"});
  }
  void connect(const Feed& feed, const std::string& target, const char* port = "Current") {
    connect(text(feed.source), feed, target, port);
  }

  Feed stage(const char* type, const std::string& id, const Entries& parameters, const Feed& feed,
             const std::string& more = "") {
    script_.call("Create", {text(type), text(id), ScriptWriter::dictionary(parameters), more});
    if (!feed.source.empty()) connect(feed, id);
    return {id};
  }

  [[nodiscard]] std::string blur_scheme() const { return scheme_ ? "log_polar" : ""; }

  Feed blur(const std::string& id, double sigma, const Feed& feed) {
    return sigma == 0 ? feed
                      : stage("DericheFilter", id, {{"sigma", number(sigma)}}, feed, blur_scheme());
  }

  void low_pass(const std::string& id, double tau, const Feed& feed,
                const std::string& initial = "", double order = 0) {
    if (tau == 0) {
      stage("StaticNonLinearity", id, {{"initial", initial}}, feed);
    } else {
      stage("LinearFilter", id,
            {{"type", text(order > 0 ? "Gamma" : "Exp")},
             {"tau", ms(tau)},
             {"n", order > 0 ? number(order) : ""},
             {"initial", initial}},
            feed);
    }
  }

  void difference(const std::string& id, const std::string& first, const std::string& second,
                  const std::string& initial = "") {
    stage("StaticNonLinearity", id, {{"initial", initial}}, {});
    connect(
        second.empty() ? text(first) : ScriptWriter::list({text(first), text("-"), text(second)}),
        {}, id);
  }

  /// With Cm at 1000, currents and conductances are in Hz.
  void compartment(const std::string& id, double leak, double reversal, const Feed& current) {
    stage("SingleCompartment", id,
          {{"Cm", "1000"},
           {"Rm", "1 / " + number(leak)},
           {"E", ScriptWriter::list({number(reversal), "0"})}},
          current);
  }

  void write_settings(const std::string& file_name, const Overrides& frames) {
    script_.comment(
        fmt::format("The VirtualRetina model {}. --input and --steps-per-frame replace its frames.",
                    file_name));
    script_.call("TempStep", {ms(retina_["temporal-step__sec"])});
    script_.call("PixelsPerDegree", {number(retina_["pixels-per-degree"])});
    script_.call("InitialValue", {"0"});
    const std::string period =
        frames.frames_per_second ? "1000 / " + number(*frames.frames_per_second) : "";
    script_.call(
        "Input",
        {text("sequence"), text(frames.input.value_or("frames/")),
         ScriptWriter::dictionary({{"timing", text("exact")}, {"InputFramePeriod", period}})});
    if (frames.steps_per_frame) script_.call("NRepetitions", {number(*frames.steps_per_frame)});

    script_.comment("What the modules share.");
    script_.assign("now", "{'delay': 0}", "Other connections are one step late.");
    script_.assign("ceiling", "500000", "Hz. VirtualRetina's laws saturate softly.");
    script_.assign("margin", number(margin_of(root_)),
                   "Pixels that keep the cells clear of the edges.");
    if (!scheme_) return;
    script_.assign("R0", number((*scheme_)["fovea-radius__deg"]));
    script_.assign("K", number((*scheme_)["scaling-factor-outside-fovea__inv-deg"]));
    script_.assign("blur_form", text("VirtualRetina"), "Or 'corrected'.");
    script_.assign("log_polar", "{'R0': R0, 'K': K, 'form': blur_form}");
  }

  /// The largest of the arrays' sizes, where 0 is larger than any; empty if none has it.
  [[nodiscard]] std::string largest(const char* attribute) const {
    std::optional<double> size;
    for (const Element* layer : layers_) {
      const Element* channel = layer->child("spiking-channel");
      const Setting* own = channel ? channel->child("-array")->attributes.find(attribute) : nullptr;
      if (own) size = std::max(size.value_or(0), own->numbers[0] == 0 ? HUGE_VAL : own->numbers[0]);
    }
    return size == HUGE_VAL ? "0" : number_if(size);
  }

  void write_view() {
    script_.comment("The frame's first channel, cut down to what the cells need.");
    Feed light{"red_channel"};
    Entries eye{{"zoom", viewing_.zoom == 1 ? "" : number(viewing_.zoom)},
                {"x", number_if(viewing_.fixation_x)},
                {"y", number_if(viewing_.fixation_y)}};
    if (const Element* generator = root_.child("basic-microsaccade-generator")) {
      const Element& saccades = *generator;
      eye.insert(eye.end(), {{"saccade_amplitude", number(saccades["amplitude-mean__deg"])},
                             {"saccade_amplitude_sd", number(saccades["amplitude-stdev__deg"])},
                             {"saccade_interval", ms(saccades["period-mean__sec"])},
                             {"saccade_interval_sd", ms(saccades["period-stdev__sec"])},
                             {"saccade_duration", ms(saccades["saccade-duration-mean__sec"])},
                             {"saccade_duration_sd", ms(saccades["saccade-duration-stdev__sec"])},
                             {"saccade_scatter", number(saccades["angular-noise__pi-radians"])}});
    }
    if (!ScriptWriter::dictionary(eye).empty()) light = stage("Eye", "eye", eye, light);
    stage("Crop", "view",
          {{"width", largest("size-x__deg")},
           {"height", largest("size-y__deg")},
           {"diameter", largest("diameter__deg")},
           {"margin", "margin"}},
          light);
  }

  void write_linear_opl(const Element& opl) {
    script_.comment("Outer plexiform layer: a centre, less a surround that follows it.");
    const double white = retina_["input-luminosity-range"];
    script_.assign("initVal", number(viewing_.initial_luminance.value_or(white / 2)),
                   "The luminance that it starts adapted to.");
    script_.assign("opl_gain", fmt::format("{} / {}", opl["opl-amplification"], white));
    const auto smooth = [&](const std::string& id, const Feed& feed, const std::string& initial,
                            double order) {
      const double sigma = opl[id + "-sigma__deg"];
      const double tau = opl[id + "-tau__sec"];
      if (opl["leaky-heat-equation"] == 0)
        return low_pass(id, tau, blur(id + "_blur", sigma, feed), initial, order);
      stage("LeakyHeat", id, {{"sigma", number(sigma)}, {"tau", ms(tau)}, {"initial", initial}},
            feed, blur_scheme());
    };
    std::string rest = "initVal * opl_gain";
    std::string receptor = "center";
    smooth("center", {.source = "view", .weight = "opl_gain"}, rest, opl["center-n__uint"]);
    if (const Element* undershoot = opl.child("undershoot")) {
      const double weight = (*undershoot)["relative-weight"];
      receptor = stage("HighPassFilter", "receptor",
                       {{"weight", number(weight)},
                        {"tau", ms((*undershoot)["tau__sec"])},
                        {"initial", rest}},
                       late("center"))
                     .source;
      rest += fmt::format(" * (1 - {})", weight);
    }
    if (opl["opl-relative-weight"] == 0) return difference("opl", receptor, "", rest);
    script_.assign("surround_weight", number(opl["opl-relative-weight"]));
    smooth("surround", late(receptor, "surround_weight"), "surround_weight * " + rest, 0);
    difference("opl", receptor, "surround");
  }

  void write_luminance_opl(const Element& opl) {
    script_.comment("Outer plexiform layer: horizontal cells shunt the receptors.");
    compartment("receptor", opl["inert-leak-in-receptors"],
                opl["horizontal-feedback-nernst-potential"], {"view"});
    const Feed release =
        stage("SaturatingPower", "release", {{"ceiling", "ceiling"}}, late("receptor"));
    low_pass("horizontal", opl["additional-tau-horizontal-cells__sec"],
             blur("horizontal_blur", opl["sigma-horizontal-cells__deg"], release));
    connect(late("horizontal", number(opl["horizontal-feedback-amplification"])), "receptor",
            "Conductance");
    const double weight = opl["relative-weight-surround-center"];
    if (weight == 0) return difference("opl", "receptor", "");
    stage("StaticNonLinearity", "surround", {{"slope", number(weight)}}, {"horizontal"});
    difference("opl", "receptor", "surround");
  }

  void write_gain_control(const Element& control) {
    script_.comment(
        "Contrast gain control: bipolar cells are shunted by their own pooled activity.");
    const auto custom = [&](const char* name, double plain) {
      return control.attributes.number_or(name, plain);
    };
    compartment("bipolar", control["bipolar-inert-leaks__Hz"], custom("adaptation-E-inh", 0),
                late("opl", number(control["opl-amplification__Hz"])));
    const Feed drive = stage("SaturatingPower", "adaptation_drive",
                             {{"gain", number(control["adaptation-feedback-amplification__Hz"])},
                              {"exponent", number(custom("adaptation-powerlaw-exponent", 2))},
                              {"threshold", number(custom("bipolar-to-adaptation-threshold", 0))},
                              {"symmetric", flag(custom("adaptation-ONOFF-symmetry", 1))},
                              {"ceiling", "ceiling"}},
                             late("bipolar"));
    low_pass("adaptation", control["adaptation-tau__sec"],
             blur("adaptation_blur", control["adaptation-sigma__deg"], drive));
    connect(late("adaptation"), "bipolar", "Conductance");
    if (const double weight = custom("transient-relative-weight", 0); weight != 0) {
      low_pass("bipolar_feedback", control["transient-tau__sec"], late("bipolar", number(weight)));
      connect(late("bipolar_feedback"), "bipolar");
    }
  }

  void write_ganglion_layer(std::size_t index, const char* bipolar) {
    const Element& layer = *layers_[index];
    const auto id = [&](const char* name) { return fmt::format("{}_{}", name, index); };
    script_.comment(
        fmt::format("Ganglion layer {}: {} cells.", index, layer["sign"] < 0 ? "OFF" : "ON"));
    Feed feed = late(bipolar);
    if (const double weight = layer["transient-relative-weight"]; weight != 0) {
      feed =
          late(stage("HighPassFilter", id("transient"),
                     {{"weight", number(weight)}, {"tau", ms(layer["transient-tau__sec"])}}, feed)
                   .source);
    }
    const double pooling = layer["sigma-pool__deg"];
    feed = stage("GanglionRectifier", id(pooling == 0 ? "ganglion" : "rectifier"),
                 {{"sign", layer["sign"] < 0 ? "-1" : "1"},
                  {"gain", number(layer["bipolar-amplification__Hz"])},
                  {"threshold", number(layer["bipolar-linear-threshold"])},
                  {"at_threshold", number(layer["value-at-linear-threshold__Hz"])},
                  {"ceiling", "ceiling"}},
                 feed);
    blur(id("ganglion"), pooling, feed);
    const Element* channel = layer.child("spiking-channel");
    if (!channel) return;
    stage("CellArray", id("cells"), placement(*channel), late(id("ganglion")));
    stage("IntegrateAndFire", id("spikes"), neuron(*channel), {id("cells")});
    spiking_.insert(spiking_.end(), {text("+"), text(id("spikes"))});
  }

  Entries placement(const Element& channel) {
    if (!listed_units(channel).empty()) {
      std::vector<std::string> x;
      std::vector<std::string> y;
      std::vector<std::string> ids;
      for (const Element& unit : listed_units(channel)) {
        x.push_back(number(unit["x-offset__deg"]));
        y.push_back(number(unit["y-offset__deg"]));
        ids.push_back(number(unit.attributes.number_or("mvaspike-id", units_so_far_++)));
      }
      return {{"x", ScriptWriter::list(x)},
              {"y", ScriptWriter::list(y)},
              {"ids", ScriptWriter::list(ids)}};
    }
    const Element& array = *channel.child("-array");
    const std::string jitter = array["noise_pos"] == 0 ? "" : number(array["noise_pos"]);
    if (array.name == "square-array") {
      return {{"layout", text("square")},
              {"density", number(array["uniform-density__inv-deg"])},
              {"width", number(array["size-x__deg"])},
              {"height", number(array["size-y__deg"])},
              {"margin", "margin"},
              {"jitter", jitter}};
    }
    return {{"layout", text("circular")},
            {"density", number(array["fovea-density__inv-deg"])},
            {"diameter", number(array["diameter__deg"])},
            {"margin", "margin"},
            {"jitter", jitter},
            {"R0", scheme_ ? "R0" : ""},
            {"K", scheme_ ? "K" : ""}};
  }

  static Entries neuron(const Element& channel) {
    Entries entries{{"leak", number(channel["g-leak__Hz"])},
                    {"noise", number(channel["sigma-V"])},
                    {"refractory", ms(channel["refr-mean__sec"])},
                    {"refractory_sd", ms(channel["refr-stdev__sec"])},
                    {"random_start", flag(channel["random-init"])}};
    if (channel.name == "spiking-channel-adap") {
      entries.insert(entries.end(), {{"adaptation", number(channel["delta-g-adap__Hz"])},
                                     {"adaptation_tau", ms(channel["tau-g-adap__sec"])},
                                     {"adaptation_E", number(channel["E-adap"])}});
    }
    return entries;
  }

  void output(const char* type, const std::string& id, const std::string& file,
              const std::string& sources, const Entries& parameters = {}) {
    script_.call("Output", {text(type), text(id), text("results/" + file),
                            ScriptWriter::dictionary(parameters)});
    connect(sources, {}, id);
  }

  void write_results() {
    script_.comment("Results and windows.");
    if (!spiking_.empty()) {
      output("spike_times", "spikes", "spikes.spk",
             ScriptWriter::list({spiking_.begin() + 1, spiking_.end()}),
             {{"digits", viewing_.writes_own_files ? "" : "6"}});
    }
    if (viewing_.writes_own_files) {
      for (const std::string& id : analog_results(root_))
        output("sequence", id + "_movie", id + ".inr", text(id));
      if (root_.child("basic-microsaccade-generator"))
        output("gaze", "gaze", "gaze.csv", text("eye"));
    }
    script_.call("Show", {text("view")});
    script_.call("Show", {text("opl")});
    if (retina_.child("contrast-gain-control")) script_.call("Show", {text("bipolar")});
    for (std::size_t i = 0; i < layers_.size(); ++i)
      script_.call("Show", {text(fmt::format("ganglion_{}", i))});
  }

  const Element& root_;
  const Element& retina_;
  const Element* scheme_;
  std::vector<const Element*> layers_;
  const Viewing& viewing_;
  ScriptWriter script_;
  std::vector<std::string> spiking_;  ///< A plus, then an id, for each layer that fires.
  int units_so_far_ = 0;
};

}  // namespace

std::string translate(const Element& root, const std::string& file_name, const Viewing& viewing,
                      const Overrides& frames) {
  return Translator(root, viewing).write(file_name, frames);
}

std::vector<std::string> analog_results(const Element& root) {
  const std::vector<const Element*> layers = ganglion_layers(root);
  if (layers.empty()) return {"opl"};
  std::vector<std::string> ids;
  for (std::size_t i = 0; i < layers.size(); ++i) {
    if (!layers[i]->child("spiking-channel")) ids.push_back(fmt::format("ganglion_{}", i));
  }
  return ids;
}

}  // namespace retina::virtualretina
