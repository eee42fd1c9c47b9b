// Solves a model; or else as much of it as can be solved, and names the groups of statements that cannot
// hold.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/analysis/excerpt.h"
#include "compiler/planning/search.h"

namespace gcs::analysis {

/// Statements that cannot all hold.
struct Impasse {
  Group group;            ///< Minimal, unless it is very large.
  StatementId set_aside;  ///< The member without which the figure was solved.
  bool proven = false;    ///< Whether every choice and root was tried, of the group or of the figure.
  std::string reason;     ///< What went wrong with the sketch's choices.
  /// Whether the others are known to imply another value for that member, on the sketch's branch.
  bool is_implied = false;
  std::string degeneracy;  ///< What that member needs and the figure lacks, such as an arm of an angle.
};

struct Outcome {
  std::vector<Impasse> impasses;
  /// Where there are too many to look into: the other statements that disagree, and were set aside.
  Group unexamined;
  /// The model that the attempt is of, if it lacks some of the statements that were set aside.
  std::optional<Excerpt> rest;
  /// A solution of all that was not set aside, unless the declarations alone have none or the work ran out.
  planning::ConstructionAttempt attempt;
  Sketch sketch;         ///< The file's.
  std::size_t work = 0;  ///< Over all attempts at the whole figure.
};

Outcome solve_what_can_be(const Incidence& incidence, const StatementIndex& index, planning::Method method,
                          Cancellation cancellation);

/// One attempt. If it fails, the one impasse has the statements nearest to the fault, and is not minimal.
Outcome solve_as_sketched(const Incidence& incidence, planning::Method method);

Excerpt rest_of(const StatementIndex& index, const llvm::DenseSet<std::uint32_t>& set_aside);

/// Searches for a solution of a few statements, with a budget to suit. `whole` is a sketch of the whole
/// model.
planning::SearchResult solve_excerpt(const Excerpt& excerpt, const Sketch& whole);

}  // namespace gcs::analysis
