// Completion by dependence analysis: algorithm 2 of Li, Hu and Sun.
//
// A pseudo-cluster is a set that a few constraints between two of its primitives would make rigid. Each is
// searched for smaller ones before it gets them, so the clusters that come of it are small.
#include <llvm/ADT/STLExtras.h>

#include <optional>

#include "compiler/decomposition/joiner.h"
#include "compiler/decomposition/methods.h"
#include "compiler/support/disjoint_sets.h"

namespace gcs::decomposition {
namespace {

/// Each neighbour of a primitive is paired with so many of the others.
constexpr std::size_t kMostPartners = 4;

using Pair = std::pair<Vertex, Vertex>;

/// Which pairs of neighbours are tried first, by the edges between them.
enum class Priority : std::uint8_t { FewestEdges, MostEdges };

class PseudoClusters {
 public:
  PseudoClusters(Joiner& joiner, Priority priority)
      : joiner_(joiner), whole_(joiner.whole()), sign_(priority == Priority::FewestEdges ? 1 : -1) {}

  void connect_components();
  /// Returns whether it added anything.
  bool complete();

 private:
  /// One call of the paper's procedure.
  struct Search {
    Vertices members;
    std::vector<Pair> pairs;       ///< The last is the next.
    std::optional<Pair> spanning;  ///< One whose constraints would make all of the members rigid.
  };

  int edges_between(const Pair& pair) const;
  Search search_of(Vertices members, std::optional<Pair> spanning);

  Joiner& joiner_;
  const Subgraph& whole_;
  int sign_;
};

void PseudoClusters::connect_components() {
  DisjointSets components(whole_.vertex_count());
  std::optional<Vertex> ground;
  for (const Vertex vertex : whole_.vertices()) {
    for (const Vertex other : joiner_.neighbours(vertex)) components.join(vertex, other);
    if (joiner_.can_join(vertex) && (!ground || whole_.weight(vertex) >= whole_.weight(*ground)))
      ground = vertex;
  }
  for (const Vertex vertex : whole_.vertices()) {
    if (ground && components.find(vertex) != components.find(*ground) && joiner_.join(*ground, vertex) > 0)
      components.join(vertex, *ground);
  }
}

int PseudoClusters::edges_between(const Pair& pair) const {
  auto [near, far] = pair;
  if (whole_.hyperedges_at(near).size() > whole_.hyperedges_at(far).size()) std::swap(near, far);
  int weight = 0;
  for (const HyperedgeIndex index : whole_.hyperedges_at(near)) {
    const Hyperedge& hyperedge = whole_.hyperedge(index);
    weight += std::ranges::binary_search(hyperedge.vertices, far) ? hyperedge.weight : 0;
  }
  return weight;
}

// The paper has only bodies, where the pairs with an edge are enough. An edge between two points leaves them
// no room, so the pairs that share a neighbour follow.
PseudoClusters::Search PseudoClusters::search_of(Vertices members, std::optional<Pair> spanning) {
  std::vector<std::pair<int, Pair>> ranked;
  for (const Vertex vertex : members) {
    Vertices near = joiner_.neighbours(vertex);
    joiner_.budget().spend(kMostPartners * near.size());
    llvm::erase_if(near, [&](Vertex other) { return !std::ranges::binary_search(members, other); });
    const bool is_body = whole_.weight(vertex) == whole_.rigid_freedom() && joiner_.can_join(vertex);
    for (std::size_t i = 0; i < near.size(); ++i) {
      if (vertex < near[i])
        ranked.emplace_back(sign_ * edges_between({vertex, near[i]}), Pair(vertex, near[i]));
      for (const Vertex other : llvm::makeArrayRef(near).take_front(i).take_back(is_body ? 0 : kMostPartners))
        ranked.emplace_back(INT_MAX, std::minmax(other, near[i]));
    }
  }
  sort_unique(ranked);
  Search search{.members = std::move(members), .spanning = spanning};
  for (const auto& [edges, pair] : llvm::reverse(ranked)) search.pairs.push_back(pair);
  return search;
}

bool PseudoClusters::complete() {
  const std::size_t before = joiner_.joins().size();
  std::vector<Search> searches;
  searches.push_back(search_of({whole_.vertices().begin(), whole_.vertices().end()}, std::nullopt));
  while (!searches.empty() && joiner_.budget().spend(1)) {
    Search& search = searches.back();
    if (search.pairs.empty()) {
      if (search.spanning) joiner_.join(search.spanning->first, search.spanning->second);
      searches.pop_back();
      continue;
    }
    const Pair pair = search.pairs.back();
    search.pairs.pop_back();
    if (joiner_.room(pair.first, pair.second) == 0) continue;
    Vertices well = joiner_.well(pair.first, pair.second);
    if (well.size() < search.members.size()) {
      searches.push_back(search_of(std::move(well), pair));
    } else {
      search.spanning = pair;
    }
  }
  return joiner_.joins().size() > before;
}

Joins complete_with(Priority priority, const WeightedGraph& graph, const JoinRules& rules) {
  Joiner joiner(graph, rules);
  PseudoClusters clusters(joiner, priority);
  clusters.connect_components();
  // Points in space may need pairs that only the new edges make neighbours.
  while (clusters.complete()) {
  }
  return joiner.joins();
}

}  // namespace

// The paper's priority is the fewest edges. One large cluster that it makes can spoil the small ones that
// would have come later, and then its bound on the order fails. So the opposite priority is tried as well.
Joins complete_by_reduction(const WeightedGraph& graph, const JoinRules& rules) {
  const auto mdof_with = [&](const Joins& joins) {
    const WeightedGraph completed = with_joins(graph, joins);
    return mdof(completed, decompose_by_reduction(completed));
  };
  Joins papers = complete_with(Priority::FewestEdges, graph, rules);
  Joins opposite = complete_with(Priority::MostEdges, graph, rules);
  return opposite != papers && mdof_with(opposite) < mdof_with(papers) ? std::move(opposite)
                                                                       : std::move(papers);
}

}  // namespace gcs::decomposition
