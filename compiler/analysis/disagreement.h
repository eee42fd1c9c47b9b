// Finds a statement that the others imply, and that disagrees with them, on the sketch's own branch.
//
// That is what a mistyped dimension is. Another branch may well satisfy it, most often by folding the figure,
// so this is asked before any choice is changed. It changes none itself: all its figures come from the sketch
// by iteration.
#pragma once

#include <optional>

#include "compiler/analysis/excerpt.h"

namespace gcs::analysis {

struct Disagreement {
  StatementId culprit;
  Group premises;  ///< They imply another value for it, and no fewer do.
  Sketch figure;   ///< The sketch, moved so that they hold.
};

/// Tries the first few of `suspects`, and then more and more. `start` is the sketch, or a figure on its
/// branch. `complete` adds the statements that go with some of them.
std::optional<Disagreement> find_disagreement(const StatementIndex& index, const Sketch& sketch,
                                              const Sketch& start, const Group& suspects,
                                              llvm::function_ref<Group(Group)> complete);

/// Whether `others`, which must hold near `start`, imply another value for the culprit there.
std::optional<Disagreement> blame(const StatementIndex& index, const Sketch& start, Group others,
                                  StatementId culprit);

/// The constraint that should give way, of a group that cannot hold.
StatementId culprit_of(const StatementIndex& index, const Sketch& sketch, const Group& group);

}  // namespace gcs::analysis
