// Builds a block, in the plane or in space. Closed forms go on while they last. The next residual set is then
// decomposed into clusters, or else solved by an algebraic step, or else by iteration.
#pragma once

#include "compiler/planning/numeric_step.h"
#include "compiler/planning/tree_choice.h"

namespace gcs::planning {

struct SequenceOptions {
  Method method = Method::Auto;
  /// Whether the sketch is a solution. Only then can the Jacobian's rank be trusted, to hold what is free and
  /// to set aside what is surplus.
  bool settled = false;
  Holding holding = Holding::InPlace;
  /// Lists the roots of each numeric step. Without it, they are iterated.
  roots::RootFinder* finder = nullptr;
  int depth = 0;  ///< How many clusters it is inside.
};

class Sequence {
 public:
  Sequence(Construction& construction, ClosedForms& forms, const SequenceOptions& options)
      : construction_(construction), forms_(forms), options_(options) {}

  /// Runs the closed forms, and holds what is free. Returns whether that was enough.
  bool start();
  /// Goes on from there, and returns whether everything has got a value. If not, the figure must be settled
  /// first, or has failed.
  bool finish();

  std::size_t unknown_count() const { return rest_.variables.size(); }
  /// Of what the closed forms have left, in an order in which they can be solved. None unless it is square.
  std::vector<ResidualSet> residual_sets() const;

 private:
  bool split(const ResidualSet& set);
  bool solve(const ResidualSet& set);
  bool solve_in_turn(const std::vector<ResidualSet>& sets);

  Construction& construction_;
  ClosedForms& forms_;
  SequenceOptions options_;
  TreeCache trees_;
  Block rest_;
  bool done_ = false;
};

}  // namespace gcs::planning
