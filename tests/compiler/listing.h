// What `--all` lists for a source.
#pragma once

#include <string>
#include <vector>

#include "compiler/solutions.h"
#include "tests/compiler/frameworks.h"

namespace gcs::test {

struct Listing {
  std::vector<Places> solutions;  ///< Their points.
  bool complete = false;
  bool is_numeric = false;
};

Listing list(const std::string& text, const compiler::SolutionOptions& options = {});

}  // namespace gcs::test
