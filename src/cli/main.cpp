#include <cstdlib>
#include <new>

#include "cli/commands.hpp"
#include "cli/old_command_line.hpp"
#include "kernels/instruction_sets.hpp"

int main(int argc, char** argv) {
  using namespace retina;
  bool quiet = false;
  Diagnostics diagnostics;
  try {
    if (const char* name = std::getenv("RETINA_SIMD")) use_instruction_set(name);
    const std::vector<std::string> words(argv, argv + argc);
    const std::optional<CommandLine> line =
        is_old_command_line(words) ? parse_old_command_line(words) : parse_command_line(words);
    if (!line) return done;
    quiet = line->quiet;
    return carry_out(*line, diagnostics);
  } catch (const InputError& fault) {
    report(diagnostics.take(), quiet);
    report(fault.diagnostics(), quiet);
    return bad_input;
  } catch (const std::bad_alloc&) {
    report({{.message = "out of memory"}}, quiet);
  } catch (const std::exception& fault) {
    report({{.message = fault.what()}}, quiet);
  }
  return failed;
}
