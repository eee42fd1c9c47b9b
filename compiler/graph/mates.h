// Puts mates into a graph, as equations with no dependency among them.
#pragma once

#include <span>

#include "compiler/graph/constraint_graph.h"

namespace gcs::graph {

/// A direction that is fixed in a body, or with none in the world.
BearingId add_rigid_bearing(ConstraintGraph& graph, EntityId body, const TermVec3& own_unit);
Axes<Term> axes_of(const ConstraintGraph& graph, EntityId body);
/// Axes whose z is the bearing. If that is fixed in a body, they all are.
Axes<Term> axes_about(const ConstraintGraph& graph, BearingId bearing);

/// The length of a vector, noted as one.
Term length_of(ConstraintGraph& graph, const TermVec3& way);
/// What an offset, a distance, a radial distance or an angle measures.
Term measure_mate(ConstraintGraph& graph, const Mate& mate);

/// Its equations take their role and their statement from `like`.
MateId add_mate(ConstraintGraph& graph, const Mate& mate, const Equation& like);
/// Holds a point, a free line or plane, or a body, at this place and with these axes.
void add_pin(ConstraintGraph& graph, EntityId entity, const TermVec3& at, const Axes<Term>& axes,
             const Equation& like);
/// The same, where the sketch has it.
void add_pin(ConstraintGraph& graph, EntityId entity, const Equation& like);

/// Sorted.
Attributes attributes_of(const ConstraintGraph& graph, llvm::ArrayRef<Term> terms);
inline Attributes attributes_of(const ConstraintGraph& graph, const TermVec3& vector) {
  return attributes_of(graph, std::array{vector.x, vector.y, vector.z});
}
/// The entities that have these attributes, each once if they are sorted.
llvm::SmallVector<EntityId, 4> entities_having(const ConstraintGraph& graph,
                                               llvm::ArrayRef<AttributeId> attributes);
inline auto entities_of(const ConstraintGraph& graph, MateId mate) {
  return entities_having(graph, graph.space.mates[mate].attributes);
}
/// The mates of some equations, each once.
std::vector<MateId> mates_of(const ConstraintGraph& graph, std::span<const EquationId> equations);

/// The entities of some mates, radii apart, in the order in which they make the best base: the most
/// constrained body, or else a triangle of points.
std::vector<EntityId> steadiest_entities(const ConstraintGraph& graph, std::span<const MateId> mates);

/// The same for a whole figure, and then those that no mate has.
std::vector<EntityId> base_entities(const ConstraintGraph& graph);

}  // namespace gcs::graph
