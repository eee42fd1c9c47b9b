// Poses the bodies of a numeric step by their joints, so that its unknowns are the joints' variables. Only
// the joints that close a loop are then left as equations.
#pragma once

#include <llvm/ADT/DenseSet.h>

#include <deque>
#include <set>

#include "compiler/planning/spatial/propagation.h"
#include "compiler/planning/spatial/unknowns.h"

namespace gcs::planning::spatial {

class JointTree {
 public:
  JointTree(Construction& construction, const Propagation& forms, Unknowns& unknowns, FrameValues& trial)
      : construction_(construction),
        graph_(construction.graph),
        forms_(forms),
        unknowns_(unknowns),
        trial_(trial) {}

  /// Gives these attributes trial values: by a joint, or else by unknowns of their own, as `Unknowns::add`
  /// does.
  void add(llvm::ArrayRef<AttributeId> attributes, const FrameValues& start, const TermVec3& anchor);
  /// Whether the mate holds for all values of the unknowns.
  bool has(MateId mate) const { return mates_.contains(mate.index); }
  CauseId cause() const { return cause_; }

 private:
  /// Breadth first, which splits each loop in its middle. A ball has three variables, and is better left to
  /// close one.
  void grow();
  bool attach(EntityId body, bool by_ball);
  bool attach_by(llvm::ArrayRef<MateId> mates, EntityId body, bool by_ball);
  void reach_from(EntityId body);

  Construction& construction_;
  ConstraintGraph& graph_;
  const Propagation& forms_;
  Unknowns& unknowns_;
  FrameValues& trial_;
  llvm::ArrayRef<AttributeId> attributes_;
  std::set<EntityId> open_;
  std::deque<EntityId> reached_;
  llvm::DenseSet<std::uint32_t> mates_;
  CauseId cause_;
};

}  // namespace gcs::planning::spatial
