// The motions of a whole figure, or of a rigid part of one.
#pragma once

#include <vector>

#include "compiler/graph/constraint_graph.h"

namespace gcs::graph {

/// p -> to + turn (p - from)
struct Motion {
  TermVec2 from;
  TermVec2 to;
  TermVec2 turn;

  TermVec2 operator()(TermVec2 point) const { return rotate(point - from, turn) + to; }
};

/// Takes the values of an entity's variables, and gives those that it has after the motion.
llvm::SmallVector<Term, 3> moved(const ConstraintGraph& graph, EntityId entity, llvm::ArrayRef<Term> values,
                                 const Motion& motion);

/// Whether a rigid motion of everything leaves the equations, taken together, as far from holding as they
/// were.
bool is_invariant(const ConstraintGraph& graph, llvm::ArrayRef<EquationId> equations);

/// Whether holding these entities, and the lines of these spans, stops every rigid motion of the sketch.
bool stops_rigid_motions(const ConstraintGraph& graph, llvm::ArrayRef<EntityId> entities,
                         llvm::ArrayRef<RayId> lines);

/// As few variables as stop every rigid motion of the sketch when they are held. They are taken from the most
/// constrained entities, so that the rest is seen to move against those.
std::vector<VariableId> grounding_variables(const ConstraintGraph& graph);

}  // namespace gcs::graph
