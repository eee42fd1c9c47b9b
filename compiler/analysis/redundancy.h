// The statements that could be deleted without changing a solved figure.
#pragma once

#include <vector>

#include "compiler/analysis/excerpt.h"
#include "compiler/analysis/probe.h"

namespace gcs::analysis {

struct Redundancy {
  StatementId surplus;
  Group premises;  ///< It follows from these, and from no fewer.
};

struct Redundancies {
  std::vector<Redundancy> examined;
  Group others;  ///< In a flood, the rest, as the rank alone finds them. In the order of the file.
};

/// They can all be deleted together. Later statements are taken first. The probe has all of the index's
/// entities, and all of its statements but those that are set aside. With `hasty`, a dependency to first
/// order is taken as it is.
Redundancies find_redundancies(const StatementIndex& index, Probe& probe,
                               llvm::DenseSet<std::uint32_t> set_aside, bool hasty);

/// Of a group, those that one of its statements depends on to first order, and itself; or else all of it.
Group first_order_premises(const StatementIndex& index, const Sketch& solved, const Group& group,
                           StatementId statement);

/// The statements of some equations, each once, and without exact positions.
Group statements_of(const StatementIndex& index, const ConstraintGraph& graph,
                    std::span<const EquationId> equations);

}  // namespace gcs::analysis
