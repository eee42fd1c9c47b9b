// A cluster once it is solved, and how it takes part in a larger one.
#pragma once

#include <llvm/ADT/MapVector.h>

#include <array>
#include <vector>

#include "compiler/planning/core/construction.h"

namespace gcs::planning::planar {

struct SolvedCluster {
  struct Value {
    Term term;
    CauseId cause;
  };

  /// By variable, in its own frame.
  llvm::MapVector<std::uint32_t, Value> values;
  /// Those of its entities that anything else has.
  std::vector<EntityId> border;
  /// Two of its points that lie apart.
  std::array<EntityId, 2> handle;
  /// Into the construction's clusters. None if it lies in the frame of what was known before.
  std::optional<std::uint32_t> cluster;

  bool has(VariableId id) const { return values.count(id.index) != 0; }
};

/// Two points by which to hold it: of `shared`, if that has two that lie apart.
std::array<EntityId, 2> handle_among(const ConstraintGraph& graph, const SolvedCluster& child,
                                     llvm::ArrayRef<EntityId> shared);

/// Adds the equations that keep `shared` and the handle as they lie in the child, with values that the plan
/// measures there. `spans` are those whose direction matters, and may be any.
std::vector<EquationId> add_rigidity(Construction& construction, const SolvedCluster& child,
                                     llvm::ArrayRef<EntityId> shared, llvm::ArrayRef<RayId> spans);

/// Adds the steps that move the rest of `child` into the frame of `whole`, which has its handle.
void move_into(Construction& construction, const SolvedCluster& child, SolvedCluster& whole);

}  // namespace gcs::planning::planar
