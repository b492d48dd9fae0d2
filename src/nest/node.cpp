// The NEST extension module. retina.nest.build_module() compiles it.
#include <nest_extension_interface.h>
// NEST's other headers rely on that one.
#include <event_delivery_manager_impl.h>
#include <stimulation_device.h>

#include <cmath>
#include <variant>

#include "shared_retina.hpp"

namespace retina {
namespace {

/// Sends one cell of the layers connected to 'Output' as a current, at every step.
class RetinaNode final : public nest::StimulationDevice {
 public:
  [[nodiscard]] Type get_type() const override { return CURRENT_GENERATOR; }

  std::size_t send_test_event(nest::Node& target, std::size_t receptor, nest::synindex synapse,
                              bool /*is_dummy*/) override {
    enforce_single_syn_type(synapse);
    nest::CurrentEvent event;
    event.set_sender(*this);
    return target.handles_test_event(event, receptor);
  }

  void get_status(Dictionary& status) const override {
    status["file"] = file_;
    status["port"] = port_;
    StimulationDevice::get_status(status);
  }

  void set_status(const Dictionary& changes) override {
    std::string file = file_;
    const std::shared_ptr<SharedRetina> retina =
        changes.update_value("file", file) && file != file_ ? open(file) : retina_;
    auto port = static_cast<double>(port_);  // COREM's users give it as a float.
    changes.update_value("port", port);
    check_port(port, retina.get());
    StimulationDevice::set_status(changes);
    file_ = file;
    port_ = static_cast<long>(port);
    retina_ = retina;
  }

 private:
  static std::shared_ptr<SharedRetina> open(const std::string& file) {
    try {
      return file.empty() ? nullptr : SharedRetina::of_file(file.c_str());
    } catch (const std::exception& fault) {
      throw nest::BadProperty(fault.what());
    }
  }

  static void check_port(double port, const SharedRetina* retina) {
    if (!(port >= 0 && port < 1e15) || port != std::floor(port))
      throw nest::BadProperty("'port' must be a whole number from 0 up");
    if (retina != nullptr && port >= static_cast<double>(retina->ports())) {
      throw nest::BadProperty("'port' counts from 0, and the script connects " +
                              std::to_string(retina->ports()) + " cells to 'Output'");
    }
  }

  void init_state_() override { init_state(); }
  void init_buffers_() override { init_buffers(); }

  void pre_run_hook() override {
    if (!retina_) throw nest::BadProperty("a retina node needs a 'file'");
    StimulationDevice::pre_run_hook();
  }

  void update(const nest::Time& origin, long from, long to) override {
    currents_.resize(to - from);
    retina_->read(port_, origin.get_steps() + from, nest::Time::get_resolution().get_ms(),
                  currents_);
    for (long lag = from; lag < to; ++lag) {
      if (!is_active(nest::Time::step(origin.get_steps() + lag))) continue;
      nest::CurrentEvent event;
      event.set_current(currents_[lag - from]);
      nest::kernel().event_delivery_manager.send(*this, event, lag);
    }
  }

  std::string file_;
  long port_ = 0;
  std::shared_ptr<SharedRetina> retina_;
  std::vector<double> currents_;
};

}  // namespace

class NestModule final : public nest::NESTExtensionInterface {
 public:
  void initialize() override {
    for (const char* name : {"retina", "corem", "COREM"})
      nest::register_node_model<RetinaNode>(name);
  }
};

}  // namespace retina

// NEST seeks this name in retina_module.so.
retina::NestModule retina_module_LTX_module;  // NOLINT(readability-identifier-naming)
