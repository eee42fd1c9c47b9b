// Makes valid figures out of real ones, by dropping, adding and swapping constraints, and tries them out.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tests/random.h"

namespace gcs::test {

/// The texts of the `.gcs` files under a folder that have a solution and at most this many statements.
std::vector<std::string> read_figures(const std::filesystem::path& folder, std::size_t most_statements);

/// The figure must have a solution. What comes of it may be unfinished, redundant or in conflict.
std::string mutate(const std::string& text, Random& random);

struct Trial {
  std::size_t runs = 0;
  std::size_t solved = 0;
  std::optional<std::string> fault;
};

/// Compiles a figure and runs its plan for other params. It is a fault if the plan fails with the defaults or
/// does not load, if a run succeeds with a statement unmet, or if a batch or an earlier run changes the
/// verdict.
Trial try_out(const std::string& text, Random& random);

}  // namespace gcs::test
