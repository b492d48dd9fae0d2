#include <fmt/core.h>
#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/custom_non_linearity.cpp"
#include <hwy/foreach_target.h>

#include "modules/power_law-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

struct Piece {
  double start;
  double end;
  PowerLaw law;
};

Operator make(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  std::vector<Piece> pieces;  // Last first, so that the first piece that fits has the last word.
  for (std::size_t i = p.numbers("start").size(); i-- > 0;) {
    const auto value = [&](const char* name) { return p.numbers(name)[p.given(name) ? i : 0]; };
    pieces.push_back({value("start"),
                      value("end"),
                      {value("slope"), value("offset"), Power(value("exponent")), -infinity,
                       p.text("exponent_on") == "input"}});
  }
  Operator made =
      block_operator(setup.precision(), 0, [=](auto d, const Block& block) RETINA_KERNEL {
        return for_each_cell(d, block, [&](auto in) RETINA_KERNEL {
          auto y = in.x;
          for (const Piece& piece : pieces)
            y = select(in.x < piece.start, y, select(in.x < piece.end, piece.law(in.x), y));
          return y;
        });
      });
  made.can_fail =
      std::ranges::any_of(pieces, [](const Piece& piece) { return piece.law.power.can_fail(); });
  return made;
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(make);

ModuleType custom_non_linearity() {
  const auto check = [](const Parameters& p, Diagnostics& diagnostics) {
    const std::size_t pieces = p.numbers("start").size();
    for (const char* name : {"end", "slope", "offset", "exponent"}) {
      if (p.given(name) && p.numbers(name).size() != pieces) {
        diagnostics.error(
            p.where(name),
            fmt::format("there are {} values of 'start' but {} of '{}'; give one for each piece",
                        pieces, p.numbers(name).size(), name));
      }
    }
  };
  return {{.name = "CustomNonLinearity",
           .summary = "A power law in pieces. Repeat the parameters for each piece, or give lists.",
           .equation = "y = (slope x + offset)^exponent of the first piece with start <= x < end\n"
                       "y = x where there is none",
           .parameters = {{.name = "start",
                           .meaning = "lowest input of each piece",
                           .kind = Kind::numbers,
                           .required = true,
                           .repeats = true},
                          {.name = "end",
                           .meaning = "where each piece ends",
                           .kind = Kind::numbers,
                           .required = true,
                           .repeats = true,
                           .aliases = {"stop"}},
                          {.name = "slope",
                           .meaning = "of each piece",
                           .kind = Kind::numbers,
                           .fallback = "1",
                           .repeats = true},
                          {.name = "offset",
                           .meaning = "of each piece",
                           .kind = Kind::numbers,
                           .fallback = "0",
                           .repeats = true},
                          {.name = "exponent",
                           .meaning = "of each piece",
                           .kind = Kind::numbers,
                           .fallback = "1",
                           .repeats = true},
                          exponent_on_parameter()},
           .check = check},
          RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
