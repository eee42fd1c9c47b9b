// A solved figure that can be pushed, to see what gives. The Jacobian alone misleads at special positions.
#pragma once

#include <span>
#include <vector>

#include "compiler/graph/elimination.h"
#include "compiler/graph/system_builder.h"
#include "solver/numeric/newton.h"

namespace gcs::analysis {

using graph::Block, graph::ConstraintGraph, graph::EquationId, graph::MateId, graph::VariableId;

class Probe {
 public:
  /// The sketch is the solution. Coincident points stay apart, so that every statement has equations.
  Probe(const Incidence& incidence, Sketch solved);

  const ConstraintGraph& graph() const { return graph_; }
  const Block& whole() const { return whole_; }
  double size() const { return graph_.sketch.size; }
  /// The length of the shortest span at a variable's entity, in the variable's own unit.
  double feature(VariableId id) const;

  double& operator[](VariableId id) { return values_[graph_.variables[id].term.slot()]; }
  /// From the solution, as a length.
  double displacement(VariableId id) const;
  /// Moves a variable to this displacement.
  void displace(VariableId id, double length) {
    (*this)[id] = graph_.variables[id].term.value() + (length / graph_.variables[id].scale);
  }
  /// Goes back to the solution.
  void reset(std::span<const VariableId> variables);
  /// Moves the block's variables as little as it takes to make its equations hold.
  bool project(const Block& block, int iterations = 100);
  /// Moves the block from the solution along a random one of its first-order motions, by about `amount` of
  /// each variable's feature, and projects it. Returns the most that this took back, as a fraction of that
  /// amount.
  std::optional<double> glide(const Block& block, double amount);
  /// Whether nothing has collapsed or turned over, after a projection of the whole.
  bool is_sound();
  /// At the present values.
  numeric::SparseRows jacobian(const Block& block);
  /// Of the whole figure's Jacobian. It is made when it is first asked for, which must be at the solution.
  const graph::Elimination& elimination();
  graph::Configuration configuration() const;

 private:
  /// A block's system. The last one is kept, since most uses repeat it.
  struct Prepared {
    Block block;
    EquationSystem system;
    std::optional<numeric::Newton> newton;
  };

  Prepared& prepare(const Block& block);
  numeric::Newton& newton_for(const Block& block);

  ConstraintGraph graph_;
  Block whole_;
  std::vector<double> values_;
  Store<EntityId, double> features_;
  std::unique_ptr<Prepared> prepared_;
  std::optional<graph::Elimination> elimination_;
};

}  // namespace gcs::analysis
