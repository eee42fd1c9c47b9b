#include "compiler/decomposition/cuts.h"

#include <numeric>

namespace gcs::decomposition {
namespace {

/// Articulation vertices by low points, with a stack of its own in place of recursion.
class Articulations {
 public:
  explicit Articulations(const Subgraph& subgraph);

  void find_without(llvm::ArrayRef<Vertex> removed);
  bool contains(Vertex vertex) const { return nodes_[vertex].parts > 1; }

 private:
  static constexpr std::uint32_t kRemoved = UINT32_MAX;
  struct State {
    std::uint32_t order = 0;  ///< Of its visit, counted from 1.
    std::uint32_t low = 0;
    std::uint32_t parts = 0;  ///< Into which its removal breaks its component.
  };
  struct Visit {
    std::uint32_t node;
    std::uint32_t next;
    std::uint32_t vertices_before;
  };

  void search(Vertex root);

  Vertex vertex_count_;
  /// The nodes are the vertices, and then a hub for each hyperedge that has more than two.
  std::vector<llvm::SmallVector<std::uint32_t, 6>> neighbours_;
  std::vector<State> nodes_;
  std::vector<Visit> path_;
};

Articulations::Articulations(const Subgraph& subgraph)
    : vertex_count_(subgraph.vertex_count()), neighbours_(vertex_count_) {
  const auto join = [&](std::uint32_t a, std::uint32_t b) {
    neighbours_[a].push_back(b);
    neighbours_[b].push_back(a);
  };
  for (const Hyperedge& hyperedge : subgraph.hyperedges()) {
    if (hyperedge.vertices.size() == 2) join(hyperedge.vertices[0], hyperedge.vertices[1]);
    if (hyperedge.vertices.size() <= 2) continue;
    neighbours_.emplace_back();
    for (const Vertex vertex : hyperedge.vertices) join(vertex, neighbours_.size() - 1);
  }
}

void Articulations::find_without(llvm::ArrayRef<Vertex> removed) {
  nodes_.assign(neighbours_.size(), {});
  for (const Vertex vertex : removed) nodes_[vertex].order = kRemoved;
  for (Vertex root = 0; root < vertex_count_; ++root) {
    if (nodes_[root].order == 0) search(root);
  }
}

void Articulations::search(Vertex root) {
  std::uint32_t visited = 0;
  std::uint32_t vertices = 0;
  const auto enter = [&](std::uint32_t node) {
    ++visited;
    nodes_[node] = {.order = visited, .low = visited, .parts = node == root ? 0U : 1U};
    path_.push_back({node, 0, vertices});
    if (node < vertex_count_) ++vertices;
  };
  enter(root);
  while (!path_.empty()) {
    Visit& visit = path_.back();
    State& state = nodes_[visit.node];
    if (visit.next < neighbours_[visit.node].size()) {
      const std::uint32_t neighbour = neighbours_[visit.node][visit.next++];
      if (nodes_[neighbour].order == 0) {
        enter(neighbour);
      } else {
        state.low = std::min(state.low, nodes_[neighbour].order);
      }
      continue;
    }
    const bool has_vertex = vertices > visit.vertices_before;
    path_.pop_back();
    if (path_.empty()) return;
    State& parent = nodes_[path_.back().node];
    parent.low = std::min(parent.low, state.low);
    if (has_vertex && state.low >= parent.order) ++parent.parts;
  }
}

/// Steps to the next rising sequence of numbers below `limit`. Returns whether there is one.
bool advance(Vertices& ranks, std::uint32_t limit) {
  for (std::size_t i = ranks.size(); i-- > 0;) {
    if (ranks[i] + (ranks.size() - i) == limit) continue;
    std::iota(ranks.begin() + i, ranks.end(), ranks[i] + 1);
    return true;
  }
  return false;
}

}  // namespace

// The last vertex of a minimal tuple is an articulation of what the others leave.
void for_each_separating_tuple(const Subgraph& subgraph, std::uint32_t length, Budget& budget,
                               llvm::function_ref<bool(llvm::ArrayRef<Vertex>)> visit) {
  const Vertex count = subgraph.vertex_count();
  if (length + 2 > count) return;
  const auto vertex_of = [&](std::uint32_t rank) { return (rank + (count / 2)) % count; };
  Articulations articulations(subgraph);
  Vertices ranks(length - 1);
  std::iota(ranks.begin(), ranks.end(), 0);
  do {
    if (!budget.spend(subgraph.size())) return;
    Vertices tuple;
    for (const std::uint32_t rank : ranks) tuple.push_back(vertex_of(rank));
    articulations.find_without(tuple);
    for (std::uint32_t rank = ranks.empty() ? 0 : ranks.back() + 1; rank < count; ++rank) {
      if (!articulations.contains(vertex_of(rank))) continue;
      tuple.push_back(vertex_of(rank));
      if (!visit(tuple) || !budget.spend(2 * subgraph.size())) return;
      tuple.pop_back();
    }
  } while (advance(ranks, count - 1));
}

}  // namespace gcs::decomposition
