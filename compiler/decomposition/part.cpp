#include "compiler/decomposition/part.h"

#include <numeric>

namespace gcs::decomposition {
namespace {

/// Each vertex as often as it occurs, sorted.
std::vector<graph::Vertex> occurrences(const std::vector<Piece>& pieces, llvm::ArrayRef<graph::Vertex> kept) {
  std::vector<graph::Vertex> all;
  all.reserve(kept.size() + (2 * pieces.size()));
  all.assign(kept.begin(), kept.end());
  for (const Piece& piece : pieces) all.insert(all.end(), piece.vertices.begin(), piece.vertices.end());
  std::ranges::sort(all);
  return all;
}

void trim_plates(const graph::WeightedGraph& graph, std::vector<Piece>& pieces,
                 llvm::ArrayRef<graph::Vertex> kept) {
  if (std::ranges::none_of(pieces, &Piece::is_plate)) return;
  const std::vector<graph::Vertex> all = occurrences(pieces, kept);
  for (Piece& piece : pieces) {
    if (!piece.is_plate()) continue;
    graph::Vertices shared;
    for (const graph::Vertex vertex : piece.vertices) {
      if (std::ranges::equal_range(all, vertex).size() > 1) shared.push_back(vertex);
    }
    if (shared.size() == piece.vertices.size() || !fixes(graph, shared)) continue;
    piece.weight = weight_of(graph, shared) - graph.rigid_freedom;
    piece.vertices = std::move(shared);
  }
}

}  // namespace

int weight_of(const graph::WeightedGraph& graph, llvm::ArrayRef<graph::Vertex> vertices) {
  int total = 0;
  for (const graph::Vertex vertex : vertices) total += graph.weights[vertex];
  return total;
}

bool fixes(const graph::WeightedGraph& graph, llvm::ArrayRef<graph::Vertex> vertices) {
  return weight_of(graph, vertices) >= graph.rigid_freedom && graph.fixes(vertices);
}

Piece piece_of_edge(const graph::WeightedGraph& graph, std::uint32_t edge) {
  const auto& [vertices, weight] = graph.edges[edge];
  const bool rigid = weight == weight_of(graph, vertices) - graph.rigid_freedom && fixes(graph, vertices);
  return {.vertices = vertices, .weight = weight, .rigid = rigid, .node = edge, .bulk = weight};
}

Part::Part(const graph::WeightedGraph& graph, std::vector<Piece> pieces, llvm::ArrayRef<graph::Vertex> kept)
    : graph_(&graph), names_(occurrences(pieces, kept)), pieces_(std::move(pieces)) {
  incident_.resize(names_.size() - kept.size());
  names_.erase(std::ranges::unique(names_).begin(), names_.end());
  first_incident_.resize(names_.size() + 1);
  for (Piece& piece : pieces_) {
    for (graph::Vertex& vertex : piece.vertices) {
      vertex = std::ranges::lower_bound(names_, vertex) - names_.begin();
      ++first_incident_[vertex];
    }
  }
  std::partial_sum(first_incident_.begin(), first_incident_.end(), first_incident_.begin());
  for (PieceIndex index = pieces_.size(); index-- > 0;) {
    for (const graph::Vertex vertex : pieces_[index].vertices) incident_[--first_incident_[vertex]] = index;
  }
}

Part Part::whole(const graph::WeightedGraph& graph) {
  std::vector<Piece> pieces;
  pieces.reserve(graph.edges.size());
  for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge)
    pieces.push_back(piece_of_edge(graph, edge));
  std::vector<graph::Vertex> all(graph.weights.size());
  std::iota(all.begin(), all.end(), 0);
  return {graph, std::move(pieces), all};
}

Part Part::with(std::vector<Piece> pieces, llvm::ArrayRef<graph::Vertex> kept) const {
  for (Piece& piece : pieces) {
    for (graph::Vertex& vertex : piece.vertices) vertex = names_[vertex];
  }
  const graph::Vertices kept_names = names(kept);
  trim_plates(*graph_, pieces, kept_names);
  return {*graph_, std::move(pieces), kept_names};
}

std::vector<Piece> Part::copies_of(llvm::ArrayRef<PieceIndex> indices) const {
  std::vector<Piece> copies;
  copies.reserve(indices.size() + 1);
  for (const PieceIndex index : indices) copies.push_back(pieces_[index]);
  return copies;
}

Piece Part::rigid_piece(graph::Vertices border, Node cluster) const {
  const int shape = weight(border) - rigid_freedom();
  return {.vertices = std::move(border), .weight = shape, .rigid = true, .node = cluster, .bulk = shape};
}

graph::Vertices Part::names(llvm::ArrayRef<graph::Vertex> vertices) const {
  graph::Vertices named;
  for (const graph::Vertex vertex : vertices) named.push_back(names_[vertex]);
  std::ranges::sort(named);
  return named;
}

int Part::weight(llvm::ArrayRef<graph::Vertex> vertices) const {
  int total = 0;
  for (const graph::Vertex vertex : vertices) total += weight(vertex);
  return total;
}

bool Part::fixes(llvm::ArrayRef<graph::Vertex> vertices) const {
  return decomposition::fixes(*graph_, names(vertices));
}

// A primitive of weight 1 is a size, which no motion changes. Primitives that have the weight and still do
// not fix are taken to leave one motion, as two parallel lines do, or two points in space.
int Part::grip(llvm::ArrayRef<graph::Vertex> vertices) const {
  int placed = 0;
  for (const graph::Vertex vertex : vertices) placed += weight(vertex) > 1 ? weight(vertex) : 0;
  if (placed < rigid_freedom()) return placed;
  return fixes(vertices) ? rigid_freedom() : rigid_freedom() - 1;
}

int Part::deficit() const {
  int lacking = weight_of(*graph_, names_) - rigid_freedom();
  for (const Piece& piece : pieces_) lacking -= piece.weight;
  return lacking;
}

graph::Vertices Part::border(llvm::ArrayRef<PieceIndex> indices) const {
  llvm::SmallVector<graph::Vertex, 32> all;
  for (const PieceIndex index : indices) all.append(pieces_[index].vertices);
  std::ranges::sort(all);
  graph::Vertices shared;
  for (auto* first = all.begin(); first != all.end();) {
    auto* const last = std::upper_bound(first, all.end(), *first);
    if (static_cast<std::size_t>(last - first) < pieces_at(*first).size()) shared.push_back(*first);
    first = last;
  }
  return shared;
}

}  // namespace gcs::decomposition
