// Builds a figure one block after another. Closed forms go on while they last. The next residual set is then
// decomposed, or else solved by an algebraic step, or else by iteration.
#pragma once

#include <compare>
#include <cstddef>

#include "compiler/planning/propagation.h"
#include "compiler/planning/sequence_options.h"

namespace gcs::planning {

/// How hard what the closed forms leave is. The less the better.
struct Difficulty {
  std::size_t largest_block = 0;
  std::size_t unknowns = 0;

  auto operator<=>(const Difficulty&) const = default;
};

class Sequence {
 public:
  Sequence(Construction& construction, graph::Block block, const SequenceOptions& options);

  /// Builds all of it by the method's own tree, before any closed form. Returns false if that is of no help.
  bool decompose_whole();
  /// Runs the closed forms, and says what is left.
  Difficulty start();
  /// Whether every variable has got a value. If not, the figure must be settled first, or has failed.
  bool finish();

  Propagation& propagation() { return propagation_; }

 private:
  /// Runs the closed forms. Leaves in `blocks_` the residual sets of the rest, if it is square.
  void advance();
  bool hold_free_variables(graph::Block& rest);
  std::size_t known_count(const graph::Block& block) const;
  bool split(const graph::Block& block);
  bool build(const graph::Block& block);

  Construction& construction_;
  SequenceOptions options_;
  Propagation propagation_;
  bool started_ = false;
  std::size_t unknown_count_ = 0;
  std::vector<graph::Block> blocks_;
};

}  // namespace gcs::planning
