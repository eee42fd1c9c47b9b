// The graph that a method works on: some of the edges, and one rigid edge for each cluster that is solved.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/Sequence.h>
#include <llvm/ADT/SmallVector.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "compiler/graph/weighted_graph.h"

namespace gcs::decomposition {

/// The number of an edge, or of a cluster counted on from the last edge.
using Node = std::uint32_t;
using PieceIndex = std::uint32_t;
using PieceIndices = llvm::SmallVector<PieceIndex, 4>;

struct Piece {
  graph::Vertices vertices;  ///< Sorted.
  int weight = 0;
  bool rigid = false;
  Node node = 0;
  int bulk = 0;  ///< The weight of the edges that it stands for. The bulkiest is the first base to be tried.

  /// Whether it also constrains each smaller set of its vertices.
  bool is_plate() const { return rigid && vertices.size() > 2; }
};

int weight_of(const graph::WeightedGraph& graph, llvm::ArrayRef<graph::Vertex> vertices);
/// Asks the graph only if the weight is enough.
bool fixes(const graph::WeightedGraph& graph, llvm::ArrayRef<graph::Vertex> vertices);
Piece piece_of_edge(const graph::WeightedGraph& graph, std::uint32_t edge);

/// A part numbers its vertices from 0, in the order that they have in the graph.
class Part {
 public:
  /// From vertices as the graph numbers them. Those in `kept` need be in no piece.
  Part(const graph::WeightedGraph& graph, std::vector<Piece> pieces, llvm::ArrayRef<graph::Vertex> kept = {});
  static Part whole(const graph::WeightedGraph& graph);

  /// Another part, from vertices as this one numbers them. A plate loses those that only move with it.
  Part with(std::vector<Piece> pieces, llvm::ArrayRef<graph::Vertex> kept = {}) const;
  std::vector<Piece> copies_of(llvm::ArrayRef<PieceIndex> indices) const;
  /// What stands for a solved cluster.
  Piece rigid_piece(graph::Vertices border, Node cluster) const;

  graph::Vertex vertex_count() const { return names_.size(); }
  auto vertices() const { return llvm::seq<graph::Vertex>(0, vertex_count()); }
  const std::vector<Piece>& pieces() const { return pieces_; }
  auto piece_indices() const { return llvm::seq<PieceIndex>(0, pieces_.size()); }
  const Piece& piece(PieceIndex index) const { return pieces_[index]; }
  llvm::ArrayRef<PieceIndex> pieces_at(graph::Vertex vertex) const {
    return {incident_.data() + first_incident_[vertex], incident_.data() + first_incident_[vertex + 1]};
  }
  /// The work of one pass over it.
  std::size_t size() const { return names_.size() + incident_.size(); }

  /// The vertex as the graph numbers it.
  graph::Vertex name(graph::Vertex vertex) const { return names_[vertex]; }
  graph::Vertices names(llvm::ArrayRef<graph::Vertex> vertices) const;

  int rigid_freedom() const { return graph_->rigid_freedom; }
  int weight(graph::Vertex vertex) const { return graph_->weights[names_[vertex]]; }
  int weight(llvm::ArrayRef<graph::Vertex> vertices) const;
  bool fixes(llvm::ArrayRef<graph::Vertex> vertices) const;
  bool is_body(graph::Vertex vertex) const { return weight(vertex) == rigid_freedom() && fixes(vertex); }
  /// How many rigid motions these primitives stop. The rest of their weight is shape.
  int grip(llvm::ArrayRef<graph::Vertex> vertices) const;
  /// How many constraints it lacks to be rigid.
  int deficit() const;
  /// The vertices that these pieces share with the others.
  graph::Vertices border(llvm::ArrayRef<PieceIndex> indices) const;

 private:
  const graph::WeightedGraph* graph_;
  std::vector<graph::Vertex> names_;
  std::vector<Piece> pieces_;
  std::vector<std::uint32_t> first_incident_;
  std::vector<PieceIndex> incident_;
};

inline void sort_unique(graph::Vertices& vertices) {
  std::ranges::sort(vertices);
  vertices.erase(std::ranges::unique(vertices).begin(), vertices.end());
}

}  // namespace gcs::decomposition
