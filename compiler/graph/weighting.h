// The structure of a system, from which equation has which variable alone: a maximal weighting gives each
// equation a variable of its own where it can, and the residual sets are what must then be solved together
// (Dulmage-Mendelsohn).
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <vector>

namespace gcs::graph {

/// For each equation, its variables.
using Incidences = std::vector<llvm::SmallVector<std::uint32_t, 6>>;

inline constexpr std::uint32_t kUnmatched = UINT32_MAX;

struct Weighting {
  std::vector<std::uint32_t>
      variable_of;  ///< For each equation; `kUnmatched` if it is structurally redundant.
  std::vector<std::uint32_t> equation_of;  ///< For each variable; `kUnmatched` if it is structurally free.

  /// Whether every equation and every variable is matched.
  bool perfect() const;
};

Weighting maximal_weighting(const Incidences& incidences, std::uint32_t variable_count);

/// Sets of matched equations, in an order in which they can be solved for their variables.
std::vector<std::vector<std::uint32_t>> residual_sets(const Incidences& incidences,
                                                      const Weighting& weighting);

}  // namespace gcs::graph
