// A target's source includes this, and defines `feed`.
#pragma once

#include <cstdint>
#include <sstream>
#include <string>
#include <vector>

#include "compiler/gcsc/driver.h"

namespace gcs::fuzz {

void feed(const std::string& bytes);

/// Runs gcsc with the bytes as its standard input.
inline void gcsc(const std::vector<std::string_view>& words, const std::string& bytes) {
  std::istringstream in(bytes);
  std::ostringstream out;
  gcsc::run_gcsc(words, {.in = &in, .out = &out, .err = &out});
}

}  // namespace gcs::fuzz

// The name is libFuzzer's, and each target has it once.
// NOLINTNEXTLINE(readability-identifier-naming, misc-definitions-in-headers)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  gcs::fuzz::feed({data, size});
  return 0;
}
