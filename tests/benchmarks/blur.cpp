// Prints the nanoseconds per pixel, on one thread, of our blur, of CImg's, and of the least that
// any filter in place must do: read each pixel and write it.
//   blur WIDTH HEIGHT SIGMA double|single
#include <CImg.h>
#include <fmt/core.h>

#include <chrono>
#include <functional>
#include <span>

#include "modules/module.hpp"
#include "run/catalogue.hpp"
#include "script/script.hpp"

namespace {

using namespace retina;

double least_nanoseconds(const std::function<void()>& action) {
  using Timer = std::chrono::steady_clock;
  std::chrono::duration<double, std::nano> least = std::chrono::hours(1);
  for (const auto end = Timer::now() + std::chrono::milliseconds(300); Timer::now() < end;) {
    const auto start = Timer::now();
    action();
    least = std::min<decltype(least)>(least, Timer::now() - start);
  }
  return least.count();
}

double time_ours(const Layout& layout, double sigma) {
  Diagnostics diagnostics;
  const std::string script =
      fmt::format("retina.Create('GaussFilter', 'blur', sigma={}, spaceVariantSigma=False)", sigma);
  const Model model = read_script({"blur", script}, {.input = "unread"}, catalogue(), diagnostics);
  const Module& module = model.modules.at(0);
  const Circuit made =
      type_named(module_types(), module.type).make({model, module, layout, layout});
  const LayerOperator& blur = *made.stages.at(0).op.layer;
  const AlignedBytes cells(layout.bytes());
  const AlignedBytes scratch(blur.scratch_bytes());
  fill_cells(layout.precision, cells.data(), layout.bytes(), 1);
  return least_nanoseconds([&] {
    for (std::size_t strip = 0; strip < blur.strips(); ++strip)
      blur.spread({strip, 0, cells.data(), cells.data(), scratch.data()});
    for (std::size_t band = 0; band < layout.bands(); ++band)
      static_cast<void>(blur.finish(band, cells.data(), scratch.data()));
  });
}

double time_cimg(const Layout& layout, double sigma) {
  return with_cell_type(layout.precision, [&]<class T>(T one) {
    cimg_library::CImg<T> image(layout.grid.width, layout.grid.height, 1, 1, one + 1);
    const auto width = static_cast<float>(sigma);
    return least_nanoseconds([&] { image.vanvliet(width, 0, 'x').vanvliet(width, 0, 'y'); });
  });
}

double time_traffic(const Layout& layout) {
  const AlignedBytes cells(layout.bytes() + vector_bytes);
  fill_cells(layout.precision, cells.data(), layout.bytes() + vector_bytes, 1);
  return least_nanoseconds(
      [&] { std::memmove(cells.data(), cells.data() + vector_bytes, layout.bytes()); });
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const Layout layout{{std::stoi(words.at(0)), std::stoi(words.at(1))},
                      words.at(3) == "single" ? Precision::float32 : Precision::float64};
  const double sigma = std::stod(words.at(2));
  const auto pixels = static_cast<double>(layout.grid.cells());
  fmt::print("{} {} {}\n", time_ours(layout, sigma) / pixels, time_cimg(layout, sigma) / pixels,
             time_traffic(layout) / pixels);
  return 0;
} catch (const std::exception& fault) {
  std::fputs(fault.what(), stderr);
  return 1;
}
