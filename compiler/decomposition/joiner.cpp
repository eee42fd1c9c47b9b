#include "compiler/decomposition/joiner.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace gcs::decomposition {

WeightedGraph with_joins(WeightedGraph graph, const Joins& joins) {
  for (const auto& [first, second, weight] : joins)
    graph.edges.push_back({first == second ? Vertices{first} : Vertices{first, second}, weight});
  return graph;
}

Joiner::Joiner(const WeightedGraph& graph, const JoinRules& rules)
    : rules_(rules),
      whole_(Subgraph::whole(graph)),
      budget_(4 * whole_.size()),
      game_(whole_, budget_),
      neighbours_(whole_.vertex_count()) {
  // The vertices of a wide edge are neighbours of its last, which is the world if it has that.
  for (const Hyperedge& hyperedge : whole_.hyperedges()) {
    for (const Vertex vertex : llvm::makeArrayRef(hyperedge.vertices).drop_back()) {
      neighbours_[vertex].push_back(hyperedge.vertices.back());
      neighbours_[hyperedge.vertices.back()].push_back(vertex);
    }
  }
  for (const Vertex vertex : whole_.vertices()) {
    sort_unique(neighbours_[vertex]);
    if (whole_.weight(vertex) == 1 && rules.is_named(vertex) && game_.add(vertex, 1) > 0)
      joins_.push_back({vertex, vertex});
  }
}

bool Joiner::have_known_angle(Vertex a, Vertex b) {
  llvm::SmallDenseSet<Vertex> seen{a};
  for (Vertices open{a}; !open.empty() && !seen.contains(b);) {
    const Vertices& next = neighbours_[open.pop_back_val()];
    budget_.spend(next.size());
    for (const Vertex other : next) {
      const bool turns = is_line(other) || whole_.weight(other) == whole_.rigid_freedom();
      if (turns && seen.insert(other).second) open.push_back(other);
    }
  }
  return seen.contains(b);
}

int Joiner::room(Vertex a, Vertex b) {
  if (a == b || !can_join(a) || !can_join(b) || !rules_.may_join(a, b)) return 0;
  return is_line(a) && is_line(b) && have_known_angle(a, b) ? 0 : game_.room({a, b});
}

int Joiner::join(Vertex a, Vertex b, int most) {
  const int wanted = std::min(room(a, b), most);
  const int weight = wanted > 0 ? game_.add({a, b}, wanted) : 0;
  if (weight == 0) return 0;
  joins_.push_back({std::min(a, b), std::max(a, b), weight});
  neighbours_[a].push_back(b);
  neighbours_[b].push_back(a);
  return weight;
}

void Joiner::roll_back(std::size_t count) {
  for (; joins_.size() > count; joins_.pop_back()) {
    game_.remove(joins_.back().weight);
    neighbours_[joins_.back().first].pop_back();
    neighbours_[joins_.back().second].pop_back();
  }
}

}  // namespace gcs::decomposition
