// Builds a figure one block after another: closed forms while they last, then the next residual set by
// iteration.
#pragma once

#include <compare>
#include <cstddef>

#include "compiler/planning/propagation.h"

namespace gcs {

/// How hard what the closed forms leave is. The less the better.
struct Difficulty {
  std::size_t largest_block = 0;
  std::size_t unknowns = 0;

  auto operator<=>(const Difficulty&) const = default;
};

class Sequence {
 public:
  /// `settled` says that the sketch is a solution. Only then can the Jacobian's rank be trusted, to hold what
  /// is free and to set aside what is surplus.
  Sequence(Construction& construction, Block block, bool settled);

  /// Runs the closed forms, and says what is left.
  Difficulty start();
  /// Whether every variable has got a value. If not, the figure must be settled first, or has failed.
  bool finish();

  Propagation& propagation() { return propagation_; }
  /// The variables that move with those that are held, and their equations.
  const Block& loose() const { return loose_; }

 private:
  /// Runs the closed forms. Leaves in `blocks_` the residual sets of the rest, if it is square.
  void advance();
  bool hold_free_variables(Block& rest);
  bool has_failed();

  Construction& construction_;
  bool settled_;
  Propagation propagation_;
  std::size_t unknown_count_ = 0;
  std::vector<Block> blocks_;
  Block loose_;
  std::size_t conditions_seen_ = 0;
};

}  // namespace gcs
