// All that the driver knows of the plane and of space.
//
// The two differ in what they solve for. In the plane, the closed forms eliminate single coordinates from
// equations. In space, they place a whole position or rotation at a time, by its mates.
#pragma once

#include <memory>

#include "compiler/graph/primitives.h"
#include "compiler/planning/core/conditions.h"
#include "compiler/planning/core/merger.h"
#include "compiler/planning/core/numeric_system.h"

namespace gcs::planning::inline core {

/// Unknowns that must be solved together, with as many equations.
struct ResidualSet {
  Block block;
  std::vector<std::uint32_t> poses;  ///< The children whose pose is among the unknowns. See `add_poses`.
};

/// A figure, built as far as one set of choices takes it.
struct BuildResult {
  std::unique_ptr<Construction> construction;
  bool finished = false;
  std::optional<Fault> fault;

  // If it is neither finished nor at fault, it must be relaxed from here.
  Block rest;
  graph::Configuration reached;
  Store<VariableId, CauseId> causes;
};

/// Holds the values of one block as they are found: a whole figure's, or a cluster's. Its steps and
/// conditions go to the construction.
class ClosedForms {
 public:
  virtual ~ClosedForms() = default;

  /// Goes on until no closed form applies.
  virtual void run() = 0;
  virtual bool knows(VariableId id) const = 0;
  /// The variables that are still unknown, and the equations that have one of them.
  virtual Block remainder() const = 0;
  /// Holds what is free in the remainder of a settled figure. If nothing is, drops the surplus equations from
  /// `rest` and returns false.
  virtual bool hold_what_is_free(Block& rest, Holding holding) = 0;

  // In space, a cluster's solved children are placed as bodies are. In the plane, equations keep them rigid.

  /// Adds the poses that are open to the structure of `rest`. Returns the child of each new unknown.
  virtual std::vector<std::uint32_t> add_poses(const Block& /*rest*/,
                                               graph::Incidences& /*incidences*/) const {
    return {};
  }
  virtual bool has_placed_children() const { return true; }

  // The ways to solve a residual set, in the order in which they are tried. Each space lacks one of them,
  // which its `run` has tried already.

  /// By linear equations and square roots. Does nothing, and returns false, if that is not enough.
  virtual bool solve_explicitly(const ResidualSet& /*set*/) { return false; }
  /// Whether a rigid part of it might be solved by itself.
  virtual bool may_split(const ResidualSet& set) const = 0;
  /// Builds a cluster tree of `block`, which has `count` clusters, and then gives its values to this.
  virtual std::unique_ptr<Merger> merger(const Block& block, const graph::Primitives& primitives,
                                         std::size_t count) = 0;
  /// Solves a few curved equations near it, for all their roots. Returns false if none are of a kind that can
  /// be.
  virtual bool solve_algebraically(const ResidualSet& /*set*/) { return false; }
  virtual std::unique_ptr<NumericSystem> numeric_system(const ResidualSet& set) = 0;

  /// Requires what the steps have assumed. Called once, when no more will be built.
  virtual void add_guards() {}
  /// For a whole figure that is finished: gives the construction its final values.
  virtual void write_values() = 0;
  /// For one that is not: says how far it got, and requires the equations that have no unknown left.
  virtual void write_progress(BuildResult& result) = 0;
};

}  // namespace gcs::planning::inline core
