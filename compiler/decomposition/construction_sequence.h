// General construction sequences: from a base, the smallest sets of primitives that can be solved in turn.
#pragma once

#include <vector>

#include "compiler/decomposition/budget.h"
#include "compiler/decomposition/subgraph.h"
#include "compiler/graph/weighting.h"

namespace gcs::decomposition {

struct ConstructionSequence {
  struct Step {
    std::uint32_t vertices_end = 0;
    std::uint32_t hyperedges_end = 0;
    int unknowns = 0;
    bool coupled = false;  ///< Whether it solves several primitives together.
    /// Of all up to here. Positive while the steps lean on a plate that they have not yet placed.
    int deficit = 0;
  };

  std::vector<Step> steps;       ///< The base is the first.
  std::vector<Vertex> vertices;  ///< As they are placed. A step has those that move with its plates too.
  std::vector<HyperedgeIndex> hyperedges;  ///< As their last vertex is placed.
  int unplaced_weight = 0;

  /// What is not placed counts as one step.
  int mdof() const;
};

/// Finds the sequences of one subgraph, from one base after another.
class Sequencer {
 public:
  Sequencer(const Subgraph& subgraph, Budget& budget);

  /// Places the base and all that follows one primitive at a time, with work in proportion to that alone.
  void start(llvm::ArrayRef<Vertex> base, int unknowns);
  /// Goes on by the residual sets of a maximal weighting, as far as they are determined.
  void finish();
  /// Gives a vertex new constraints from what is placed, until the next `start`, and goes on from there.
  void hold(Vertex vertex, int weight);

  bool is_placed(Vertex vertex) const { return vertices_[vertex].placed; }
  /// How many more constraints from what is placed would determine it.
  int lacking(Vertex vertex);

  const ConstructionSequence& sequence() const { return sequence_; }
  const Subgraph& subgraph() const { return subgraph_; }
  Budget& budget() { return budget_; }

 private:
  struct System;

  void reset();
  void take_step(llvm::ArrayRef<Vertex> vertices, int unknowns, bool coupled);
  void place(Vertex vertex);
  void hold_plate(HyperedgeIndex plate, Vertex vertex);
  void offer(HyperedgeIndex index);
  void propagate();
  void add_equations(System& system, HyperedgeIndex index);

  const Subgraph& subgraph_;
  Budget& budget_;
  ConstructionSequence sequence_;
  int deficit_ = 0;
  bool has_plates_;

  struct VertexState {
    bool placed = false;
    int own = 0;      ///< The weight of the hyperedges that have no other vertex.
    int offered = 0;  ///< The weight of the other hyperedges, plates apart, whose other vertices are placed.
    int added = 0;    ///< By `hold`.
  };
  struct HyperedgeState {
    std::uint32_t placed = 0;
    int grip = 0;   ///< Of `held`.
    Vertices held;  ///< A plate's placed vertices, until they fix it.
  };
  std::vector<VertexState> vertices_;
  std::vector<HyperedgeState> hyperedges_;
  std::vector<Vertex> held_;
  std::vector<Vertex> candidates_;
  std::vector<Vertex> carried_;  ///< By plates that have just been fixed.
};

}  // namespace gcs::decomposition
