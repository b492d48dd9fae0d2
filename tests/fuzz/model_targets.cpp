#include "core/text.hpp"
#include "run/catalogue.hpp"
#include "script/printing.hpp"
#include "script/script.hpp"
#include "targets.hpp"
#include "virtualretina/front_end.hpp"

// The models are read and never run, so no file or address that they name is opened.
namespace retina::fuzz {
namespace {

std::string reprinted(const std::string& text) {
  Diagnostics diagnostics;
  const Model model = read_script({"model.py", text}, {}, catalogue(), diagnostics);
  diagnostics.throw_if_failed();
  for (const Diagnostic& each : diagnostics.take())
    expect(each.render().find('\x1B') == std::string::npos, "a message cannot drive a terminal");
  ScriptWriter writer;
  print_model(model, writer);
  return writer.text();
}

}  // namespace

void script(std::string_view bytes) {
  const std::string printed = reprinted(decode_text(bytes));
  std::string again;
  expect(accepts([&] { again = reprinted(printed); }), "a printed model can be read");
  expect(again == printed, "a printed model reads back as itself");
}

void xml(std::string_view bytes) {
  Diagnostics diagnostics;
  const virtualretina::Conversion conversion =
      virtualretina::convert({"model.xml", decode_text(bytes)}, {}, {}, diagnostics);
  read_script(conversion.script, conversion.remaining, catalogue(), diagnostics);
  diagnostics.throw_if_failed();
}

}  // namespace retina::fuzz
