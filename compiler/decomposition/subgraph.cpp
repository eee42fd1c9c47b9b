#include "compiler/decomposition/subgraph.h"

#include <numeric>

namespace gcs::decomposition {
namespace {

/// Each vertex as often as it occurs, sorted.
std::vector<Vertex> occurrences(const std::vector<Hyperedge>& hyperedges, llvm::ArrayRef<Vertex> kept) {
  std::vector<Vertex> all;
  all.reserve(kept.size() + (2 * hyperedges.size()));
  all.assign(kept.begin(), kept.end());
  for (const Hyperedge& hyperedge : hyperedges)
    all.insert(all.end(), hyperedge.vertices.begin(), hyperedge.vertices.end());
  std::ranges::sort(all);
  return all;
}

void trim_plates(const WeightedGraph& graph, std::vector<Hyperedge>& hyperedges,
                 llvm::ArrayRef<Vertex> kept) {
  if (std::ranges::none_of(hyperedges, &Hyperedge::is_plate)) return;
  const std::vector<Vertex> all = occurrences(hyperedges, kept);
  for (Hyperedge& hyperedge : hyperedges) {
    if (!hyperedge.is_plate()) continue;
    Vertices shared;
    for (const Vertex vertex : hyperedge.vertices) {
      if (std::ranges::equal_range(all, vertex).size() > 1) shared.push_back(vertex);
    }
    if (shared.size() == hyperedge.vertices.size() || !fixes(graph, shared)) continue;
    hyperedge.weight = weight_of(graph, shared) - graph.rigid_freedom;
    hyperedge.vertices = std::move(shared);
  }
}

}  // namespace

int weight_of(const WeightedGraph& graph, llvm::ArrayRef<Vertex> vertices) {
  int total = 0;
  for (const Vertex vertex : vertices) total += graph.weights[vertex];
  return total;
}

bool fixes(const WeightedGraph& graph, llvm::ArrayRef<Vertex> vertices) {
  return weight_of(graph, vertices) >= graph.rigid_freedom && graph.fixes(vertices);
}

Hyperedge hyperedge_of(const WeightedGraph& graph, std::uint32_t edge) {
  const auto& [vertices, weight] = graph.edges[edge];
  const bool rigid = weight == weight_of(graph, vertices) - graph.rigid_freedom && fixes(graph, vertices);
  return {.vertices = vertices, .weight = weight, .rigid = rigid, .node = edge, .bulk = weight};
}

Subgraph::Subgraph(const WeightedGraph& graph, std::vector<Hyperedge> hyperedges, llvm::ArrayRef<Vertex> kept)
    : graph_(&graph), names_(occurrences(hyperedges, kept)), hyperedges_(std::move(hyperedges)) {
  incident_.resize(names_.size() - kept.size());
  names_.erase(std::ranges::unique(names_).begin(), names_.end());
  first_incident_.resize(names_.size() + 1);
  for (Hyperedge& hyperedge : hyperedges_) {
    for (Vertex& vertex : hyperedge.vertices) {
      vertex = std::ranges::lower_bound(names_, vertex) - names_.begin();
      ++first_incident_[vertex];
    }
  }
  std::partial_sum(first_incident_.begin(), first_incident_.end(), first_incident_.begin());
  for (HyperedgeIndex index = hyperedges_.size(); index-- > 0;) {
    for (const Vertex vertex : hyperedges_[index].vertices) incident_[--first_incident_[vertex]] = index;
  }
}

Subgraph Subgraph::whole(const WeightedGraph& graph) {
  std::vector<Hyperedge> hyperedges;
  hyperedges.reserve(graph.edges.size());
  for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge)
    hyperedges.push_back(hyperedge_of(graph, edge));
  std::vector<Vertex> all(graph.weights.size());
  std::iota(all.begin(), all.end(), 0);
  return {graph, std::move(hyperedges), all};
}

Subgraph Subgraph::with(std::vector<Hyperedge> hyperedges, llvm::ArrayRef<Vertex> kept) const {
  for (Hyperedge& hyperedge : hyperedges) {
    for (Vertex& vertex : hyperedge.vertices) vertex = names_[vertex];
  }
  const Vertices kept_names = names(kept);
  trim_plates(*graph_, hyperedges, kept_names);
  return {*graph_, std::move(hyperedges), kept_names};
}

std::vector<Hyperedge> Subgraph::copies_of(llvm::ArrayRef<HyperedgeIndex> indices) const {
  std::vector<Hyperedge> copies;
  copies.reserve(indices.size() + 1);
  for (const HyperedgeIndex index : indices) copies.push_back(hyperedges_[index]);
  return copies;
}

Hyperedge Subgraph::rigid_hyperedge(Vertices border, Node cluster) const {
  const int shape = weight(border) - rigid_freedom();
  return {.vertices = std::move(border), .weight = shape, .rigid = true, .node = cluster, .bulk = shape};
}

Vertices Subgraph::names(llvm::ArrayRef<Vertex> vertices) const {
  Vertices named;
  for (const Vertex vertex : vertices) named.push_back(names_[vertex]);
  std::ranges::sort(named);
  return named;
}

int Subgraph::weight(llvm::ArrayRef<Vertex> vertices) const {
  int total = 0;
  for (const Vertex vertex : vertices) total += weight(vertex);
  return total;
}

bool Subgraph::fixes(llvm::ArrayRef<Vertex> vertices) const {
  return decomposition::fixes(*graph_, names(vertices));
}

// A primitive of weight 1 is a size, which no motion changes. Primitives that have the weight and still do
// not fix are taken to leave one motion, as two parallel lines do, or two points in space.
int Subgraph::grip(llvm::ArrayRef<Vertex> vertices) const {
  int placed = 0;
  for (const Vertex vertex : vertices) placed += weight(vertex) > 1 ? weight(vertex) : 0;
  if (placed < rigid_freedom()) return placed;
  return fixes(vertices) ? rigid_freedom() : rigid_freedom() - 1;
}

int Subgraph::deficit() const {
  int lacking = weight_of(*graph_, names_) - rigid_freedom();
  for (const Hyperedge& hyperedge : hyperedges_) lacking -= hyperedge.weight;
  return lacking;
}

Vertices Subgraph::border(llvm::ArrayRef<HyperedgeIndex> indices) const {
  llvm::SmallVector<Vertex, 32> all;
  for (const HyperedgeIndex index : indices) all.append(hyperedges_[index].vertices);
  std::ranges::sort(all);
  Vertices shared;
  for (auto* first = all.begin(); first != all.end();) {
    auto* const last = std::upper_bound(first, all.end(), *first);
    if (static_cast<std::size_t>(last - first) < hyperedges_at(*first).size()) shared.push_back(*first);
    first = last;
  }
  return shared;
}

}  // namespace gcs::decomposition
