#include <fmt/core.h>

#include "core/text.hpp"
#include "formats/csv.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

const std::string script =
    "# Mod\u00e8le\n"
    "retina.SimTime(1e1)\n"
    "retina.Input('impulse', width=1, height=1, start=0, stop=99, amplitude=+2)\n"
    "retina.Create('StaticNonLinearity', 'half', {'slope': .5, 'offset': -0.25})\n"
    "retina.Connect('red_channel', 'half')\n"
    "retina.Multimeter('temporal', 'caf\u00e9', 'half', x=0, y=0)\n";

/// The header, then each row's numbers.
std::string cells_of(const std::string& bytes) {
  try {
    const CsvTable table({"t.csv", decode_text(bytes)});
    std::string text;
    for (const std::string& heading : table.header()) text += heading + " ";
    for (std::size_t row = 0; row < table.rows(); ++row) {
      text += "|";
      for (std::size_t column = 0; column < table.columns(); ++column)
        text += fmt::format(" {}", table.number(row, column));
    }
    return text;
  } catch (const InputError& fault) {
    return fault.what();
  }
}

}  // namespace

TEST_CASE("a script is read as editors save it") {
  const std::string saving =
      GENERATE("cat", "sed '1s/^/\\xef\\xbb\\xbf/; s/$/\\r/'", "iconv -f UTF-8 -t UTF-16",
               "iconv -f UTF-8 -t UTF-16BE", "iconv -f UTF-8 -t LATIN1", "tr '\\n' '\\r'",
               "tr \" '\" '\\t\"' | head -c -1", "sed 's/, /,\\n  /g'",
               "sed \"s/'half'/\u2018half\u2019/; s/, /,\u00a0/g\" | iconv -f UTF-8 -t CP1252");
  CAPTURE(saving);
  const Workspace work;
  work.write("clean.py", script);
  work.succeed("cat clean.py | " + saving + " > s.py; retina s.py --no-plots");
  CHECK(work.numbers("results/caf\u00e9.csv") == Numbers(10, 0.75));
}

TEST_CASE("a locale with a decimal comma changes nothing") {
  const Workspace work;
  work.write("s.py", script);
  work.write("numeric",
             "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
  const Outcome outcome = work.run(
      "retina s.py --set half.slope=1000.5 -o plain; localedef -c -i numeric ./comma; "
      "export LOCPATH=$PWD LC_NUMERIC=comma LANG=C; unset LC_ALL; env printf %.1f 1; "
      "retina s.py --set half.slope=1000.5");
  REQUIRE(outcome.out == "1,0");
  CHECK(work.numbers("results/caf\u00e9.csv") == Numbers(10, 2000.75));
  for (const std::string file : {"caf\u00e9.csv", "caf\u00e9.png"})
    CHECK((work.read("results/" + file) == work.read("plain/" + file)));
}

TEST_CASE("a table is read as people and spreadsheets save it") {
  using namespace std::string_literals;
  const std::string bytes = GENERATE(
      as<std::string>{}, "t,v\n0.5,-2\n1000,2\n", "\xEF\xBB\xBFt,v\r\n.5,-2\r\n1e3,+2",
      "Cellule n\xB0 3;\r\n\r\nt;v\r\n0,5;-2\r\n;\r\n1000;2,0\r\n",
      "sep=;\nt;v\n0,5;\u22122\n1000\u00a0;2\n", "\"t\",\"v\"\n\"0,5\",\"-2\"\n\"1000\",\"2\"\n",
      "# made by a script\n# t,v\n5.0e-01,-2.0e+00\n1.0e+03,2.0e+00\n",
      "\xFF\xFEt\0\t\0v\0\n\0.\0\x35\0\t\0-\0\x32\0\n\0\x31\0e\0\x33\0\t\0\x32\0"s);
  CAPTURE(bytes);
  CHECK(cells_of(bytes) == "t v | 0.5 -2| 1000 2");
}

TEST_CASE("one column may have decimal commas") {
  CHECK(cells_of("gain\n0,5\n0,75\n-1\n") == "gain | 0.5| 0.75| -1");
  CHECK(cells_of("0,5\n1,7\n") == "| 0 5| 1 7");
  CHECK(cells_of("My cell\n0,5.5\n1,7\n") == "| 0 5.5| 1 7");
}

TEST_CASE("a number that could be read in two ways is refused, with its place") {
  CHECK_CONTAINS(cells_of("gain\n0,5\n1,5\n"), "t.csv:2:1: error: this may be one column");
  CHECK_CONTAINS(cells_of("t,v\n0,\"1,234\"\n"), "t.csv:2:3: error: the comma in '1,234'");
  CHECK_CONTAINS(cells_of("t;v\n0,5;196.890\n"), "t.csv:2:5: error: the point in '196.890'");
  CHECK_CONTAINS(cells_of("t\tv\n0.5\t-1,234\n"), "the comma in '-1,234'");
  CHECK_CONTAINS(cells_of("t,v\n0,(3.25)\n"), "use a minus sign");
  CHECK(cells_of("t;v\n0,5;1,234\n") == "t v | 0.5 1.234");
  CHECK(cells_of("t;v\n0.5;1.234\n") == "t v | 0.5 1.234");
}
