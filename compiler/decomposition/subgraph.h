// The graph that a method works on: some of the edges, and one rigid edge for each cluster that is solved.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/Sequence.h>
#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <vector>

#include "compiler/decomposition/cluster_tree.h"
#include "compiler/support/lists.h"

namespace gcs::decomposition {

/// The number of an edge, or of a cluster counted on from the last edge.
using Node = std::uint32_t;
using HyperedgeIndex = std::uint32_t;
using HyperedgeIndices = llvm::SmallVector<HyperedgeIndex, 4>;

struct Hyperedge {
  Vertices vertices;  ///< Sorted.
  int weight = 0;
  bool rigid = false;
  Node node = 0;
  int bulk = 0;  ///< The weight of the edges that it stands for. The bulkiest is the first base to be tried.

  /// Whether it also constrains each smaller set of its vertices.
  bool is_plate() const { return rigid && vertices.size() > 2; }
};

int weight_of(const WeightedGraph& graph, llvm::ArrayRef<Vertex> vertices);
/// Asks the graph only if the weight is enough.
bool fixes(const WeightedGraph& graph, llvm::ArrayRef<Vertex> vertices);
Hyperedge hyperedge_of(const WeightedGraph& graph, std::uint32_t edge);

/// A subgraph numbers its vertices from 0, in the order that they have in the graph.
class Subgraph {
 public:
  /// From vertices as the graph numbers them. Those in `kept` need be in no hyperedge.
  Subgraph(const WeightedGraph& graph, std::vector<Hyperedge> hyperedges, llvm::ArrayRef<Vertex> kept = {});
  static Subgraph whole(const WeightedGraph& graph);

  /// Another subgraph, from vertices as this one numbers them. A plate loses those that only move with it.
  Subgraph with(std::vector<Hyperedge> hyperedges, llvm::ArrayRef<Vertex> kept = {}) const;
  std::vector<Hyperedge> copies_of(llvm::ArrayRef<HyperedgeIndex> indices) const;
  /// What stands for a solved cluster.
  Hyperedge rigid_hyperedge(Vertices border, Node cluster) const;

  Vertex vertex_count() const { return names_.size(); }
  auto vertices() const { return llvm::seq<Vertex>(0, vertex_count()); }
  const std::vector<Hyperedge>& hyperedges() const { return hyperedges_; }
  auto hyperedge_indices() const { return llvm::seq<HyperedgeIndex>(0, hyperedges_.size()); }
  const Hyperedge& hyperedge(HyperedgeIndex index) const { return hyperedges_[index]; }
  llvm::ArrayRef<HyperedgeIndex> hyperedges_at(Vertex vertex) const {
    return {incident_.data() + first_incident_[vertex], incident_.data() + first_incident_[vertex + 1]};
  }
  /// The work of one pass over it.
  std::size_t size() const { return names_.size() + incident_.size(); }

  /// The vertex as the graph numbers it.
  Vertex name(Vertex vertex) const { return names_[vertex]; }
  Vertices names(llvm::ArrayRef<Vertex> vertices) const;

  int rigid_freedom() const { return graph_->rigid_freedom; }
  int weight(Vertex vertex) const { return graph_->weights[names_[vertex]]; }
  int weight(llvm::ArrayRef<Vertex> vertices) const;
  bool fixes(llvm::ArrayRef<Vertex> vertices) const;
  bool is_body(Vertex vertex) const { return weight(vertex) == rigid_freedom() && fixes(vertex); }
  /// How many rigid motions these primitives stop. The rest of their weight is shape.
  int grip(llvm::ArrayRef<Vertex> vertices) const;
  /// How many constraints it lacks to be rigid.
  int deficit() const;
  /// The vertices that these hyperedges share with the others.
  Vertices border(llvm::ArrayRef<HyperedgeIndex> indices) const;

 private:
  const WeightedGraph* graph_;
  std::vector<Vertex> names_;
  std::vector<Hyperedge> hyperedges_;
  std::vector<std::uint32_t> first_incident_;
  std::vector<HyperedgeIndex> incident_;
};

}  // namespace gcs::decomposition
