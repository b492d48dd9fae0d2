#pragma once

#include <stdexcept>
#include <string_view>

#include "core/error.hpp"

// Each target hands bytes to a reader as the program would. It throws InputError if the reader
// refuses them; anything else that it throws is a finding.
namespace retina::fuzz {

void csv(std::string_view bytes);
void inr(std::string_view bytes);
void npy(std::string_view bytes);
void script(std::string_view bytes);
void stream(std::string_view bytes);
void xml(std::string_view bytes);

/// False if `action` throws InputError.
template <class Action>
bool accepts(const Action& action) {
  try {
    action();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// What must hold of anything that a reader accepts.
inline void expect(bool condition, const char* promise) {
  if (!condition) throw std::logic_error(promise);
}

}  // namespace retina::fuzz
