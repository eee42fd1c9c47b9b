// A graph while constraints are added to it, none of which may be redundant.
#pragma once

#include <climits>
#include "compiler/decomposition/completions.h"
#include "compiler/decomposition/pebble_game.h"

namespace gcs::decomposition {

/// Its vertices are numbered as in the graph.
class Joiner {
 public:
  /// Gives each size that is free its own constraint.
  Joiner(const WeightedGraph& graph, const JoinRules& rules);
  Joiner(const Joiner&) = delete;
  Joiner& operator=(const Joiner&) = delete;

  const Subgraph& whole() const { return whole_; }
  Budget& budget() { return budget_; }
  const Joins& joins() const { return joins_; }
  bool is_line(Vertex vertex) const { return rules_.is_line(vertex); }
  bool can_join(Vertex vertex) const { return whole_.weight(vertex) > 1 && rules_.is_named(vertex); }
  /// By an edge or a join.
  const Vertices& neighbours(Vertex vertex) const { return neighbours_[vertex]; }

  /// How many more constraints there can be between two primitives.
  int room(Vertex a, Vertex b);
  /// Adds as many as there is room for, up to `most`, and returns how many.
  int join(Vertex a, Vertex b, int most = INT_MAX);
  /// Keeps the first `count` joins.
  void roll_back(std::size_t count);
  Vertices well(Vertex a, Vertex b) { return game_.well({a, b}); }

 private:
  bool have_known_angle(Vertex a, Vertex b);

  const JoinRules& rules_;
  Subgraph whole_;
  Budget budget_;
  PebbleGame game_;
  std::vector<Vertices> neighbours_;
  Joins joins_;
};

}  // namespace gcs::decomposition
