#include "core/text.hpp"

#include <algorithm>

#include "core/clock.hpp"
#include "core/error.hpp"
#include "support/catch.hpp"

using namespace retina;
using namespace std::string_literals;

TEST_CASE("every encoding and line end decodes to the same text") {
  const std::string want = "caf\u00e9\nx";
  CHECK(decode_text("caf\xC3\xA9\nx") == want);
  CHECK(decode_text("\xEF\xBB\xBF"s + "caf\xC3\xA9\r\nx") == want);
  CHECK(decode_text("caf\xE9\rx") == want);
  CHECK(decode_text("\xFF\xFE"s + "c\0a\0f\0\xE9\0\r\0\n\0x\0"s) == want);
  CHECK(decode_text("\0c\0a\0f\0\xE9\0\n\0x"s) == want);
  CHECK(decode_text("\xFE\xFF\xD8\x3D\xDE\x00"s) == "\U0001F600");
}

TEST_CASE("a number fills its text and is finite") {
  CHECK(parse_number("1e3") == 1000.0);
  CHECK(parse_number(" .5 ") == 0.5);
  CHECK(parse_number("+2") == 2.0);
  for (const char* bad : {"", "0,5", "abc", "nan", "inf", "1e999", "2ms", "+-1", "0x10"}) {
    CHECK_FALSE(parse_number(bad));
  }
}

TEST_CASE("numbers in names sort by value") {
  std::vector<std::string> names{"f10.png", "g1.png", "f2.png", "f02.png", "f1.png", "f.png"};
  std::ranges::sort(names, natural_less);
  CHECK(names ==
        std::vector<std::string>{"f.png", "f1.png", "f02.png", "f2.png", "f10.png", "g1.png"});
}

TEST_CASE("a slip gets the nearest name, and a stranger gets the choices") {
  CHECK(suggest("sigam", {"K", "sigma", "R0"}) == "; did you mean 'sigma'?");
  CHECK(suggest("width", {"K", "sigma", "R0"}) == "; choose from K, sigma or R0");
}

TEST_CASE("a message quotes its line and counts columns in characters") {
  const auto source = std::make_shared<SourceText>("a.py", "first\n\u00e9 = oops\nlast");
  const Diagnostic fault{Severity::error, {source, source->text.find("oops"), 2}, "unknown"};
  CHECK(fault.render() == "a.py:2:5: error: unknown\n    \u00e9 = oops\n        ^");
}

TEST_CASE("the clock forgives rounding") {
  const Clock clock{0.1};
  CHECK(clock.step_at(0.3) == 3);
  CHECK(clock.first_step_from(0.3) == 3);
  CHECK(clock.first_step_from(0.31) == 4);
  CHECK(clock.first_step_from(1e300) == never);
  CHECK(Clock{1}.periods_before(100, 1000.0 / 30) == 3);
}
