// Which constraints are structurally independent, as they are added one by one.
//
// This is algorithm 1 of Li, Hu and Sun. Each primitive has a pebble for each degree of freedom, and each
// constraint takes one from a primitive that it names, which is a matching. A constraint is redundant if it
// finds none while its own primitives keep those of a base. The matching is kept from one to the next.
#pragma once

#include <vector>

#include "compiler/decomposition/budget.h"
#include "compiler/decomposition/subgraph.h"

namespace gcs::decomposition {

class PebbleGame {
 public:
  /// Takes the hyperedges in their order, and leaves out what is redundant.
  PebbleGame(const Subgraph& subgraph, Budget& budget);

  /// How many more constraints among these primitives would be independent. None once the budget has ended.
  int room(llvm::ArrayRef<Vertex> vertices);
  /// Returns how many of them were independent.
  int add(llvm::ArrayRef<Vertex> vertices, int count);
  /// Takes back the last constraints that were added.
  void remove(int count);
  /// The smallest set that is rigid once these primitives have no room, sorted: the paper's `well`.
  Vertices well(llvm::ArrayRef<Vertex> vertices);

  /// The weight of the subgraph's hyperedges that was left out.
  int redundant() const { return redundant_; }

 private:
  struct Constraint {
    std::uint32_t edge = 0;
    Vertex owner = 0;
  };
  struct Primitive {
    llvm::SmallVector<std::uint32_t, 6> owned;
    std::uint32_t visit = 0;
    std::uint32_t reached_by = 0;  ///< A constraint, in that visit.
  };

  int pebbles(Vertex vertex) const {
    return subgraph_.weight(vertex) - static_cast<int>(primitives_[vertex].owned.size());
  }
  void give(std::uint32_t constraint, Vertex owner);
  /// Brings a pebble to one of these along an augmenting path. If there is none, `reached_` is closed.
  bool fetch_pebble(llvm::ArrayRef<Vertex> vertices);
  /// Returns the room, or `enough` if there is more.
  int gather(llvm::ArrayRef<Vertex> vertices, int enough);

  const Subgraph& subgraph_;
  Budget& budget_;
  std::vector<Vertices> edges_;
  std::vector<Constraint> constraints_;
  std::vector<Primitive> primitives_;
  Vertices reached_;
  std::uint32_t visit_ = 0;
  int redundant_ = 0;
};

}  // namespace gcs::decomposition
