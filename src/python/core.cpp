// retina._core: the public C++ interface, as plainly as it goes. The package adds the comforts.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <chrono>
#include <climits>

#include "retina/retina.hpp"

namespace py = pybind11;
using namespace py::literals;
using retina::Retina;

namespace {

/// Without a copy.
template <class T>
py::array_t<T> to_numpy(std::vector<T> values, std::vector<std::size_t> shape = {}) {
  if (shape.empty()) shape = {values.size()};
  auto* owned = new std::vector<T>(std::move(values));
  const py::capsule owner(owned, [](void* each) { delete static_cast<std::vector<T>*>(each); });
  return py::array_t<T>(shape, owned->data(), owner);
}

py::array_t<double> to_numpy(retina::Array array) {
  return to_numpy(std::move(array.values), std::move(array.shape));
}

/// A path or a message need not be UTF-8.
py::object to_text(const std::string& bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

py::tuple take_results(Retina& retina) {
  retina::Results results = retina.take_results();
  py::dict traces;
  for (auto& [name, trace] : results.traces) {
    traces[to_text(name)] =
        py::make_tuple(to_numpy(std::move(trace.values), trace.shape), to_text(trace.unit),
                       to_numpy(std::move(trace.axis)), trace.axis_name, trace.axis_step);
  }
  py::dict spikes;
  for (auto& [name, list] : results.spikes) {
    py::list modules;
    for (const std::string& id : list.modules) modules.append(to_text(id));
    spikes[to_text(name)] =
        py::make_tuple(to_numpy(std::move(list.times_ms)), to_numpy(std::move(list.cells)),
                       list.cell_count, py::tuple(modules));
  }
  return py::make_tuple(results.start_ms, results.end_ms, traces, spikes);
}

/// Lets other Python threads run, and signal handlers now and then.
void run(Retina& retina, std::optional<double> duration_ms) {
  using Clock = std::chrono::steady_clock;
  bool has_raised = false;
  const auto keep_going = [&, checked = Clock::now()]() mutable {
    if (Clock::now() - checked < std::chrono::milliseconds(50)) return true;
    const py::gil_scoped_acquire gil;
    has_raised = PyErr_CheckSignals() != 0;
    checked = Clock::now();
    return !has_raised;
  };
  {
    const py::gil_scoped_release no_gil;
    duration_ms ? retina.run_for(*duration_ms, keep_going) : retina.run(keep_going);
  }
  if (has_raised) throw py::error_already_set();
}

/// `frame` is shaped (y, x, channel).
template <class Sample>
void set_frame(Retina& retina, const py::array_t<Sample, py::array::c_style>& frame) {
  const auto extent = [&](int axis) {
    return static_cast<int>(std::min<py::ssize_t>(frame.shape(axis), INT_MAX));
  };
  const retina::FrameView<Sample> view{frame.data(), extent(1), extent(0), extent(2)};
  const py::gil_scoped_release no_gil;
  retina.set_frame(view);
}

void raise_script_errors(std::exception_ptr fault) {  // NOLINT(performance-unnecessary-value-param)
  try {
    if (fault) std::rethrow_exception(fault);
  } catch (const retina::ScriptError& error) {
    const py::object type = py::module_::import("retina._errors").attr("ScriptError");
    py::set_error(type, type(to_text(error.what()), to_text(error.file()), error.line()));
  }
}

void bind_options(py::module_& module) {
  using retina::Options;
  py::class_<retina::FrameSize>(module, "FrameSize")
      .def(py::init<int, int>())
      .def_readonly("width", &retina::FrameSize::width)
      .def_readonly("height", &retina::FrameSize::height);
  py::class_<Options>(module, "Options")
      .def(py::init<>())
      .def_readwrite("parameters", &Options::parameters)
      .def_readwrite("input", &Options::input)
      .def_readwrite("camera", &Options::camera)
      .def_readwrite("fps", &Options::fps)
      .def_readwrite("steps_per_frame", &Options::steps_per_frame)
      .def_readwrite("record", &Options::record)
      .def_readwrite("layers", &Options::layers)
      .def_readwrite("seed", &Options::seed)
      .def_readwrite("threads", &Options::threads)
      .def_readwrite("single_precision", &Options::single_precision);
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  using NoGil = py::call_guard<py::gil_scoped_release>;
  py::register_local_exception_translator(raise_script_errors);
  bind_options(module);
  module.def("version", retina::version);
  module.def(
      "from_file",
      [](const std::filesystem::path& file, const retina::Options& options) {
        return Retina(file, options);
      },
      NoGil());
  module.def("from_text", Retina::from_text, NoGil());
  py::class_<Retina>(module, "Retina")
      .def("run", run)
      .def("take_results", take_results)
      .def("set_frame", set_frame<std::uint8_t>, "frame"_a.noconvert())
      .def("set_frame", set_frame<double>, "frame"_a.noconvert())
      .def("reset", &Retina::reset)
      .def("layer", [](const Retina& r, const std::string& id) { return to_numpy(r.layer(id)); })
      .def("positions",
           [](const Retina& r, const std::string& id) { return to_numpy(r.positions(id)); })
      .def("cell_types",
           [](const Retina& r, const std::string& id) { return to_numpy(r.cell_types(id)); })
      .def("output", [](const Retina& r) { return to_numpy(r.output()); })
      .def("output_size", &Retina::output_size)
      .def("output_at", &Retina::output_at)
      .def("time_ms", &Retina::time_ms)
      .def("step_ms", &Retina::step_ms)
      .def("frame_size", &Retina::frame_size)
      .def("warnings", [](const Retina& r) {
        py::list texts;
        for (const std::string& text : r.warnings()) texts.append(to_text(text));
        return texts;
      });
}
