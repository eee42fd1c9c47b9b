// The bodies that are left when none can be placed by itself, as links with joints between them. It finds
// their loops, has those closed, and places each body whose joint with a placed one is then known.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "compiler/planning/spatial/loop_closure.h"

namespace gcs::planning::spatial {

class Propagation;

/// The mates of a body by the other body that is not placed, or by none if all else that they read is known.
std::map<EntityId, std::vector<MateId>> mates_by_partner(const ConstraintGraph& graph,
                                                         const FrameValues& known, EntityId body,
                                                         llvm::ArrayRef<MateId> mates);

class Linkage {
 public:
  Linkage(Construction& construction, Propagation& forms)
      : construction_(construction), graph_(construction.graph), forms_(forms) {}

  /// Tries the loops near a body that is joined to what is known. Returns whether it found anything.
  bool close_loops_at(EntityId body);
  /// Gives the bodies that hang on it by parallel hinges the mates which say that they keep to their planes.
  void add_planar_mates(EntityId body);

 private:
  /// Bodies, each joined to the next and the last to the first. None stands for all that is known.
  using Cycle = llvm::SmallVector<EntityId, 8>;
  /// A plane of the world's, as `normal . x = level` in a body.
  struct Plane {
    KnownVec3 normal;
    KnownValue level;
    CauseId cause;
  };

  bool is_open(EntityId body) const;
  /// Those that it has a point or a line in common with.
  llvm::SmallVector<EntityId, 4> neighbours(EntityId body) const;
  void find_cycles(Cycle& path, std::vector<Cycle>& cycles, std::size_t& budget) const;
  /// Null if their mates make none. What is known may grow, so a joint with that lasts for one call.
  Joint* joint_between(EntityId body, EntityId other);
  /// Puts the joint's knowledge into its bodies, and theirs into it. Returns whether a body has gained.
  bool settle(Joint& joint);
  bool close(const Cycle& cycle);
  void spread_plane(EntityId body, const Plane& plane, const KnownVec3& in_world, int depth);

  Construction& construction_;
  ConstraintGraph& graph_;
  Propagation& forms_;
  std::map<std::pair<EntityId, EntityId>, std::optional<Joint>> joints_;  ///< Between two bodies.
  std::map<EntityId, std::optional<Joint>> grounded_;
  std::multimap<EntityId, Vec3> planes_;  ///< The normals that a body has been given mates for.
};

}  // namespace gcs::planning::spatial
