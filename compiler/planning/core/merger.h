// How the clusters of one tree are joined, in the plane or in space. Each is named by its place in the tree.
#pragma once

#include <optional>

#include "compiler/decomposition/cluster_tree.h"
#include "compiler/graph/constraint_graph.h"

namespace gcs::planning::inline core {

class ClosedForms;

/// What one cluster is to join, with what those under it could not.
struct Merge {
  std::uint32_t node = 0;
  bool is_root = false;
  graph::Vertices base;
  std::vector<EquationId> equations;
  std::vector<std::uint32_t> children;  ///< Each is solved, in a frame of its own.
  std::optional<std::uint32_t> frame;   ///< The child that stays where it is, if any.
  bool needs_world = false;             ///< Whether one of the equations holds only in the world's frame.
  bool has_ground = false;  ///< Whether it has what was known before, and so is built in that frame.
};

/// Keeps the values of the solved clusters.
class Merger {
 public:
  virtual ~Merger() = default;

  /// How many values a solved cluster has.
  virtual std::size_t size(std::uint32_t node) const = 0;
  /// Whether it lacks the pose of an entity.
  virtual bool lacks(std::uint32_t node, EntityId entity) const = 0;

  /// Sets up the cluster's own system, which lives until the next call. None if it cannot be built by itself.
  /// It may reorder the children.
  virtual ClosedForms* open(Merge& merge) = 0;
  /// Once that is solved, puts one solved cluster in place of the children, and returns the entities that it
  /// joined. `number` is its own in the construction, if it is to be moved.
  virtual std::vector<EntityId> close(const Merge& merge, std::optional<std::uint32_t> number) = 0;
  /// Gives the root's values to the closed forms that made this. Returns false if it lacks one of the
  /// block's.
  virtual bool hand_over() = 0;
};

}  // namespace gcs::planning::inline core
