#include "core/number_text.hpp"

#include <array>
#include <cmath>
#include <cstdio>

#include "core/random.hpp"
#include "core/text.hpp"
#include "support/catch.hpp"

using namespace retina;

TEST_CASE("rounded numbers read as printf's") {
  RandomDraws random = RandomStream(0, "numbers").at(0, 0, 0);
  std::vector<double> values{
      0, 1, 10, 0.001, 0.5, 0.125, 9.9999996, 99999.96, 0.0099999999996, 1e9, -2.5, 1.0000005};
  for (int i = 0; i < 20000; ++i) values.push_back(std::pow(10, 14 * random.uniform() - 5));
  int differences = 0;
  for (const int digits : {1, 2, 6, 9, 12, 17}) {
    for (const double value : values) {
      std::array<char, 40> ours{};
      std::array<char, 40> theirs{};
      write_rounded(ours.data(), value, digits);
      static_cast<void>(std::snprintf(theirs.data(), theirs.size(), "%.*g", digits, value));
      differences += std::string(ours.data()) == theirs.data() ? 0 : 1;
    }
  }
  CHECK(differences == 0);
}

TEST_CASE("text stays text in a CSV cell") {
  CHECK(csv_text("on") == "on");
  CHECK(csv_text("=1+1") == "'=1+1");
  CHECK(csv_text("a,\"b\"") == R"("a,""b""")");
}
