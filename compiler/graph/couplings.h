// Equations with a `turn` in them, such as those of gears, racks and screws.
//
// Whole turns do not matter to such an equation, but a ratio needs to know how many there have been. So each
// turn is counted from what drives it: its dimension, or else an equation that is linear in it. One that only
// the shape of the figure drives is counted from a reference, which moves along as a run follows the figure.
#pragma once

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "compiler/graph/expression_terms.h"
#include "compiler/graph/space.h"

namespace gcs::graph {

class Couplings {
 public:
  /// An equation, as `turn = value` up to whole turns; or with no turn, as `value = 0`.
  struct Coupling {
    const Expr* turn = nullptr;
    Term value;
  };
  using Measure = llvm::function_ref<Term(const Expr&)>;

  Couplings(const Model& model, ExpressionTerms& expressions, Formulas& formulas, bool with_candidates);

  /// None unless it has a turn and is no dimension. `measure` gives the measurements, turns within half a
  /// turn.
  std::optional<Coupling> read(ConstraintId id, Measure measure);
  /// In an order that depends on the model alone.
  const std::vector<Lap>& laps() const { return laps_; }

 private:
  /// The lesser frame comes first.
  using Key = std::pair<EntityId, EntityId>;
  struct Record {
    std::vector<const Expr*> turns;
    const Expr* solved_for = nullptr;
    Term slope;  ///< Of the left side less the right, by the turn that it is solved for.
  };
  /// What a turn is counted from.
  struct Count {
    const Expr* as_written = nullptr;
    ExprId dimension;
    ConstraintId coupling;
    Term value;  ///< Once it is known.
  };

  Term slope_of(const Expr& operation, Term left, Term right);
  /// None unless the equation is linear in that turn.
  Term slope(const Constraint& equation, const Expr& turn);
  /// Picks the turn that goes fastest among those that are not counted yet, or among all.
  bool solve_for_fastest(ConstraintId id, bool among_all);
  void choose_turns();
  Term difference(ConstraintId id, Measure measure);
  void count_turns(Measure measure);

  const Model& model_;
  ExpressionTerms& expressions_;
  Formulas& formulas_;
  std::map<ConstraintId, Record> records_;
  std::map<Key, Count> counts_;
  std::vector<Key> order_;  ///< Each is counted from those before it.
  std::vector<Lap> laps_;
};

}  // namespace gcs::graph
