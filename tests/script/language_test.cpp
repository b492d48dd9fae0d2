#include <algorithm>

#include "model/wording.hpp"
#include "support/catch.hpp"
#include "support/simulate.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

const std::string start =
    "retina.SimTime(9); retina.Input('impulse', width=2, height=1, start=2, stop=4, amplitude=5)\n";

double value_of(const std::string& expression) {
  return model_of(start + "x = " + expression).variables.at(0).numbers.at(0);
}

}  // namespace

TEST_CASE("every way of writing a model gives the same numbers") {
  const Numbers want = simulate(start + R"(
    retina.Create('LinearFilter','1a',{'type','Gamma','tau','2.5','n','2'})
    retina.Connect({'L_cones',-,'1a'},'1a','Current'))",
                                "1a");
  const std::string other = GENERATE(
      "retina.Create('LinearFilter', '1a', {\n'n': 2.0,  # order\n'tau': 2.5, 'type': "
      "'Gamma',\n})\nretina.Connect(['L_cones', '-', '1a'], '1a', 'Current')",
      "retina.Connect({'L_cones','-','1a'},'1a','Current'\n\tretina.Create('LinearFilter','1a'{'"
      "type','Gamma','tau',2.5,'n','2'}",
      "import retina\nt = 5\nRETINA.create(\"linearfilter\", \"1a\", TYPE='gamma', Tau=t/2, "
      "n=int(+2.9))\nretina.connect(('L_cones', '-', '1a'), '1a')",
      "retina.Create(\u2018LinearFilter\u2019,\u00a0\u201c1a\u201d,{\u2019type\u2019,'Gamma','tau',"
      "'.25e1','n',3\u22121})\nretina.Connect({'L_cones',\u2212,'1a'},'1a')",
      "p = {'tau': {'2.5'}}\nretina.Create('LinearFilter', '1' + 'a', p, 'type', 'Gamma', 'n', "
      "2)\n\"\"\"\nretina.Oops(\n\"\"\"\nretina.Connect(['L_cones', '-', '1a'], '1a', {'weight': "
      "1})");
  CAPTURE(other);
  CHECK(messages_about(start + other).empty());
  CHECK(simulate(start + other, "1a") == want);
}

TEST_CASE("the fraction of a Gamma filter's order is dropped, with a warning") {
  const auto of_order = [](const std::string& n) {
    return start + "retina.Create('LinearFilter', 'f', type='Gamma', tau=2, n=" + n +
           "); retina.Connect('L_cones', 'f')";
  };
  CHECK(simulate(of_order("2.7"), "f") == simulate(of_order("2"), "f"));
  CHECK_CONTAINS(messages_about(of_order("2.7")), "'n' has a fraction");
}

TEST_CASE("arithmetic is Python's") {
  CHECK(value_of("1 + 2 * 3 - 4 / 8") == 6.5);
  CHECK(value_of("-2 ** 2") == -4);
  CHECK(value_of("2 ** 3 ** 2 * 2 ** -1") == 256);
  CHECK(value_of("(1 +\n 2) * 3") == 9);
  CHECK(value_of("-7 // 2") == -4);
  CHECK(value_of("-7 % 3") == 2);
  CHECK(value_of("int(1000/30) + round(2.5) + max(1, 4, 2)") == 39);
  CHECK(value_of("math.cos(pi) * sqrt(abs(-9))") == -3);
}

TEST_CASE("a fault is reported with its place, its cause and the likely mend") {
  const auto [line, message] = GENERATE(table<std::string, std::string>({
      {"retina.Create('GaussFilter', 'g', {'sigam': 1})",
       "test.py:2:36: error: GaussFilter has no parameter 'sigam'; did you mean 'sigma'?"},
      {"retina.Create('GausFilter', 'g')",
       "2:15: error: unknown module type 'GausFilter'; did you mean 'GaussFilter'?"},
      {"retina.Craete('GaussFilter', 'g')", "did you mean 'Create'?"},
      {"retina.Create('GaussFilter', 'g', {'sigma', '0,5'})",
       "'sigma' must be a number from 0 up (degrees), not '0,5'; write 0.5"},
      {"retina.Create('GaussFilter', 'g', {'sigma': 0,5})",
       "after the value of 'sigma', but found 5; a decimal mark must be a point"},
      {"retina.TempStep(0,5)", "a decimal mark must be a point"},
      {"retina.Create('GaussFilter', 'g', {'sigma': 'abc'})",
       "'sigma' must be a number from 0 up (degrees), not 'abc'"},
      {"retina.Create('GaussFilter', 'g', sigma=inf)",
       "'sigma' must be a number from 0 up (degrees), not 'inf'"},
      {"retina.Create('GaussFilter', 'g', {'sigma': 'nan'})", "not 'nan'"},
      {"retina.Create('GaussFilter', 'g', {'sigma': 1/0})", "does not come to a finite number"},
      {"retina.Create('LinearFilter', 'f', type='Exp', tau=0)", "'tau' must be a number above 0"},
      {"retina.Create('LinearFilter', 'f', type='Exp')", "LinearFilter needs 'tau'"},
      {"retina.Create('LinearFilter', 'f', type='Gamma', tau=1, n=1e9)", "from 0 to 1000"},
      {"retina.Create('SingleCompartment', 'c', E=[0, 1])", "'Cm' is missing"},
      {"retina.Create('CustomNonLinearity', 'c', start=[0, 1], stop=1)",
       "2 values of 'start' but 1 of 'end'"},
      {"retina.Create('GaussFilter', 'g')\nretina.Create('GaussFilter', 'g')",
       "3:30: error: the id 'g' was already created on line 2"},
      {"retina.Create('GaussFilter', 'rods')", "the id 'rods' is built in"},
      {"retina.Create('GaussFilter', 'cone')\nretina.Connect('rods', 'Cone')",
       "there is no module 'Cone'; did you mean 'cone'?"},
      {"retina.Multimeter('temporal', 't', 'input', x=0, y=0)", "did you mean 'Input'?"},
      {"retina.Create('GaussFilter', 'g')\nretina.Connect(['rods', 'g'], 'g')",
       "expected +, - or /"},
      {"retina.Create('SingleCompartment', 'c', Cm=1, E=[0], "
       "number_conductance_ports=1)\nretina.Connect('rods', 'c', 'Conductance')",
       "the last port is the leak"},
      {"retina.Create('GaussFilter', 'a'); retina.Create('GaussFilter', 'b')\nretina.Connect('a', "
       "'b', delay=0); retina.Connect('b', 'a', delay=0)",
       "the loop through 'a' and 'b' has no delay"},
      {"tau = 1\nx = 2 * tua",
       "3:9: error: 'tua' has no value yet, and a text needs quotes; did you mean 'tau'?"},
      {"retina.Create('GaussFilter', 'g', {'sigma': 1\nretina.NumTrials(1)",
       "2:35: error: this has no closing '}'"},
      {"retina.Create('GaussFilter, g)", "this text has no closing quote"},
      {"for i in range(3):", "expected a statement"},
      {"x = " + std::string(100000, '('), "nested more than 100 deep"},
  }));
  CHECK_CONTAINS(messages_about(start + line), message);
  CHECK_THROWS_AS(model_of(start + line), InputError);
}

TEST_CASE("what is harmless gets a warning only") {
  const auto [line, message] = GENERATE(table<std::string, std::string>({
      {"retina.Create('GaussFilter', 'g', spaceVariantSigma=False, RO=1)", "'R0' has no effect"},
      {"retina.Create('GaussFilter', 'g')\nretina.Connect('rods', 'g')\nretina.Connect('zeros', "
       "'g')",
       "on line 4 replaces the one on line 3"},
      {"retina.Create('GaussFilter', 'g', spaceVariantSigma=False, K=1)", "'K' has no effect"},
      {"retina.Connect('gone', 'Output', 'Current')",
       "there is no module 'gone', so this line is ignored"},
      {"retina.Show('gone', 'True', 'margin', '0')",
       "there is no module 'gone', so this line is ignored"},
      {"retina.DensityScheme({'a', '1'})", "has no effect"},
  }));
  CHECK_CONTAINS(messages_about(start + line), message);
  CHECK_NOTHROW(model_of(start + line));
}

TEST_CASE("one run reports every error, and none that follows from another") {
  const std::string messages = messages_about(start +
                                              "retina.Create('GaussFilter', 'a', {'sigma': ?})\n"
                                              "retina.Create('Nothing', 'b')\n"
                                              "retina.Connect('a', 'b')\n"
                                              "retina.Connect('a', 'c')\n");
  CHECK(std::ranges::count(messages, '^') == 3);
  for (const char* place : {"test.py:2:45", "test.py:3:15", "test.py:5:21"})
    CHECK_CONTAINS(messages, place);
}

TEST_CASE("a flood of faults is cut short") {
  std::string errors = start;
  std::string warnings = start;
  for (int i = 0; i < 3000; ++i) {
    errors += "x = ?\n";
    warnings += "retina.Show('gone')\n";
  }
  try {
    model_of(errors);
    FAIL("it was accepted");
  } catch (const InputError& fault) {
    CHECK(fault.diagnostics().size() == 201);
    CHECK_CONTAINS(fault.what(), "only the first 200 errors");
  }
  const std::string messages = messages_about(warnings);
  CHECK(std::ranges::count(messages, '^') == 1000);
  CHECK_CONTAINS(messages, "there are more warnings");
}

TEST_CASE("a sum is worded with brackets that show its order") {
  const Model model = model_of(start +
                               "retina.Connect(['rods', '/', 'L_cones', '-', 'M_cones', '/', "
                               "'S_cones', '/', 'rods'], 'Output')");
  CHECK(in_words(model.coupled.at(0)) == "((rods / L_cones - M_cones) / S_cones) / rods");
}

TEST_CASE("lists cannot double without end") {
  std::string script = start + "a = [1, 1]\n";
  for (int i = 0; i < 60; ++i) script += "a = [a, a]\n";
  CHECK_CONTAINS(messages_about(script), "which is the limit");
}

TEST_CASE("assignments from outside reach variables, settings and parameters") {
  const std::string script = start +
                             "t = 1\nretina.Create('SingleCompartment', 'a.b', tau=2*t, Cm=1, "
                             "E=[0, 0])\nretina.Connect('rods', 'a.b')";
  const Model model =
      model_of(script, {{"t=1000/250", "simtime=7", "Input.amplitude=-1", "a.b.E=[-5, 3]"}});
  CHECK(model.modules[0].parameters.number("tau") == 8);
  CHECK(model.modules[0].parameters.numbers("E") == Numbers{-5, 3});
  CHECK(model.settings.number("SimTime") == 7);
  CHECK(model.input.parameters.number("amplitude") == -1);
  CHECK_CONTAINS(messages_about(script, {{"SimTim=1"}}),
                 "--set SimTim=1: error: 'SimTim' is not a variable of the script, a setting or an "
                 "id.parameter; did you mean 'SimTime'?");
  CHECK_CONTAINS(messages_about(script, {{"a.b.tua=1"}}), "did you mean 'tau'?");
  CHECK_CONTAINS(messages_about(script, {{"a.b.tau=0,5"}}), "write 0.5");
}
