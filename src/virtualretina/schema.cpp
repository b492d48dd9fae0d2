#include "virtualretina/schema.hpp"

#include "core/limits.hpp"

namespace retina::virtualretina {
namespace {

using Attributes = std::vector<Parameter>;
using Count = ElementType::Count;

/// VirtualRetina's soft ceiling must lie above a ganglion cell's resting current.
constexpr Bounds below_ceiling{.low = 0, .high = 499'999};

Parameter number(const char* name, const char* fallback, Bounds range = {}) {
  return {.name = name, .range = range, .fallback = fallback};
}

Parameter amount(const char* name, const char* fallback) {
  return number(name, fallback, not_negative);
}

Parameter whole(const char* name, const char* fallback, Bounds range = {}) {
  return {.name = name, .kind = Kind::integer, .range = range, .fallback = fallback};
}

ElementType element(const char* name, Attributes attributes,
                    std::vector<ElementType::Slot> slots = {},
                    decltype(Declaration::check) check = nullptr) {
  return {{.name = name, .parameters = std::move(attributes), .check = check}, std::move(slots)};
}

void check_linear_version(const Parameters& p, Diagnostics& diagnostics) {
  if (!p.flag("leaky-heat-equation")) return;
  if (p.number("center-n__uint") != 0)
    p.warn_unused({"center-n__uint"}, "with the leaky heat equation", diagnostics);
  const auto require_time = [&](const std::string& name) {
    if (p.number(name) == 0)
      diagnostics.error(p.where(name),
                        "'" + name + "' must be above 0 with the leaky heat equation");
  };
  require_time("center-tau__sec");
  if (p.number("opl-relative-weight") != 0) require_time("surround-tau__sec");
}

void check_luminance_version(const Parameters& p, Diagnostics& diagnostics) {
  p.warn_unused({"tau-phototransduction__sec", "input-amplification-phototransduction"},
                "here, nor in VirtualRetina", diagnostics);
}

std::vector<ElementType> outer_plexiform_types() {
  return {
      element("outer-plexiform-layer", {},
              {{{"linear-version", "luminance-gain-control-version"}, Count::one}}),
      element("linear-version",
              {amount("center-sigma__deg", "0"), amount("center-tau__sec", "0.01"),
               whole("center-n__uint", "0", {0, limits::filter_order}),
               amount("surround-sigma__deg", "1"), amount("surround-tau__sec", "0.01"),
               number("opl-amplification", "1"), number("opl-relative-weight", "0"),
               whole("leaky-heat-equation", "0")},
              {{{"undershoot"}}}, check_linear_version),
      element(
          "undershoot",
          {{.name = "relative-weight", .meaning = "the share that is taken away", .required = true},
           {.name = "tau__sec",
            .meaning = "its time constant",
            .range = not_negative,
            .required = true}}),
      element("luminance-gain-control-version",
              {amount("sigma-horizontal-cells__deg", "1"),
               amount("additional-tau-horizontal-cells__sec", "0.01"),
               number("relative-weight-surround-center", "0"),
               number("inert-leak-in-receptors", "10", positive),
               number("horizontal-feedback-amplification", "200"),
               number("horizontal-feedback-nernst-potential", "0"),
               amount("sigma-receptors__deg", "0"), number("tau-phototransduction__sec", ""),
               number("input-amplification-phototransduction", "")},
              {}, check_luminance_version)};
}

std::vector<ElementType> gain_control_types() {
  const Attributes plain{
      number("opl-amplification__Hz", "100"), number("bipolar-inert-leaks__Hz", "10", positive),
      amount("adaptation-sigma__deg", "1"), amount("adaptation-tau__sec", "0.01"),
      amount("adaptation-feedback-amplification__Hz", "100")};
  const Attributes custom{number("adaptation-powerlaw-exponent", "2", positive),
                          number("adaptation-E-inh", "0"),
                          whole("adaptation-ONOFF-symmetry", "1"),
                          number("bipolar-to-adaptation-threshold", "0"),
                          number("transient-relative-weight", "0"),
                          amount("transient-tau__sec", "0.03")};
  return {element("contrast-gain-control", plain),
          element("contrast-gain-control-custom", plain + custom)};
}

std::vector<ElementType> ganglion_types() {
  const Attributes cells{amount("g-leak__Hz", "50"), amount("sigma-V", "0"),
                         amount("refr-mean__sec", "0.003"), amount("refr-stdev__sec", "0"),
                         whole("random-init", "0")};
  const Attributes adapting{amount("delta-g-adap__Hz", "0"), amount("tau-g-adap__sec", "0"),
                            number("E-adap", "0")};
  const std::vector<ElementType::Slot> places{{{"square-array", "circular-array"}, Count::one},
                                              {{"all-units"}}};
  return {
      element("ganglion-layer",
              {number("sign", "1"), amount("transient-tau__sec", "0.04"),
               number("transient-relative-weight", "0.75"), number("bipolar-linear-threshold", "0"),
               number("value-at-linear-threshold__Hz", "70", below_ceiling),
               number("bipolar-amplification__Hz", "100"), amount("sigma-pool__deg", "0")},
              {{{"spiking-channel", "spiking-channel-adap"}}}),
      element("spiking-channel", cells, places),
      element("spiking-channel-adap", cells + adapting, places),
      element("square-array",
              {amount("size-x__deg", "0"), amount("size-y__deg", "0"),
               number("uniform-density__inv-deg", "1", positive), amount("noise_pos", "0")}),
      element("circular-array",
              {amount("diameter__deg", "0"), number("fovea-density__inv-deg", "1", positive),
               amount("noise_pos", "0")}),
      element("all-units", {}, {{{"unit"}, Count::any}}),
      element("unit", {number("x-offset__deg", "0"), number("y-offset__deg", "0"),
                       whole("mvaspike-id", "", not_negative)})};
}

std::vector<ElementType> top_types() {
  return {element("retina-description-file", {},
                  {{{"basic-microsaccade-generator"}}, {{"retina"}, Count::one}}),
          element("basic-microsaccade-generator",
                  {amount("period-mean__sec", "0.2"), amount("period-stdev__sec", "0.04"),
                   amount("amplitude-mean__deg", "10"), amount("amplitude-stdev__deg", "0.04"),
                   amount("saccade-duration-mean__sec", "10"),
                   amount("saccade-duration-stdev__sec", "0.04"),
                   amount("angular-noise__pi-radians", "0.3"), number("temporal-step__sec", ""),
                   number("pixels-per-degree", "")}),
          element("retina",
                  {number("temporal-step__sec", "1", positive),
                   number("input-luminosity-range", "255", positive),
                   number("pixels-per-degree", "1", positive)},
                  {{{"log-polar-scheme"}},
                   {{"outer-plexiform-layer"}, Count::one},
                   {{"contrast-gain-control", "contrast-gain-control-custom"}},
                   {{"ganglion-layer"}, Count::any}}),
          element("log-polar-scheme", {amount("fovea-radius__deg", "1"),
                                       amount("scaling-factor-outside-fovea__inv-deg", "1")})};
}

}  // namespace

const std::vector<ElementType>& element_types() {
  static const std::vector<ElementType> types = [] {
    std::vector<ElementType> all;
    for (const auto& part :
         {top_types(), outer_plexiform_types(), gain_control_types(), ganglion_types()})
      all.insert(all.end(), part.begin(), part.end());
    return all;
  }();
  return types;
}

}  // namespace retina::virtualretina
