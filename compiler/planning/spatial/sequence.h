// Builds a block in space. Closed forms go on while they last. The next residual set is then decomposed, or
// else solved by iteration.
#pragma once

#include "compiler/planning/sequence_options.h"
#include "compiler/planning/spatial/steps.h"

namespace gcs::planning::spatial {

class Sequence {
 public:
  /// What the block's equations read beside its variables must be in `layout`, or in one of the pieces.
  Sequence(Construction& construction, Layout& layout, graph::Block block, std::vector<Piece>& pieces,
           const SequenceOptions& options);

  /// Runs the closed forms, and returns whether they were enough.
  bool start();
  /// Whether everything has got a value. If not, the figure must be settled first, or has failed.
  bool finish();

  /// The variables that are still unknown, and the equations that have one of them.
  graph::Block remainder() const;

 private:
  void add(std::span<const graph::EquationId> equations);
  void find_borders();
  /// Adds the distances between a piece's points, which the plan measures on it.
  void brace(const Piece& piece);
  /// Whether those keep it rigid, so that it needs no pose.
  bool is_braced(const Piece& piece) const;
  void hold();
  /// The residual sets of the rest; none unless it is square.
  std::vector<Knot> knots() const;
  bool split(const Knot& knot);
  bool build(Knot knot);

  Construction& construction_;
  graph::ConstraintGraph& graph_;
  Layout& layout_;
  graph::Block block_;
  std::vector<Piece>& pieces_;
  SequenceOptions options_;
  ClosedForms forms_;
};

}  // namespace gcs::planning::spatial
