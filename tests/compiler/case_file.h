// A small program that says, in `# expect` lines, what the compiler must make of it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "compiler/support/source.h"

namespace gcs::test {

/// `# expect word operand...`
struct Expectation {
  std::uint32_t line = 0;
  std::string word;
  std::vector<std::string> operands;
  std::string text;  ///< All that follows the word.
};

/// What holds with one `# expect set` line, up to the next.
struct Stage {
  std::vector<std::string> settings;  ///< Each is `name=value`.
  std::vector<Expectation> expectations;
};

struct CaseFile {
  Source source;
  std::vector<Stage> stages;  ///< The first has the params' defaults.
};

CaseFile read_case(const std::filesystem::path& path);

}  // namespace gcs::test
