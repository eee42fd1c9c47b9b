#include "compiler/decomposition/peeling.h"

#include <llvm/ADT/STLExtras.h>

namespace gcs::decomposition {
namespace {

Peeling::Ear ear_at(const Subgraph& subgraph, Vertex vertex, const std::vector<bool>& hyperedge_taken) {
  Peeling::Ear ear{.vertex = vertex};
  for (const HyperedgeIndex index : subgraph.hyperedges_at(vertex)) {
    if (hyperedge_taken[index]) continue;
    ear.hyperedges.push_back(index);
    ear.neighbours.append(subgraph.hyperedge(index).vertices);
    ear.weight += subgraph.hyperedge(index).weight;
  }
  sort_unique(ear.neighbours);
  llvm::erase_value(ear.neighbours, vertex);
  return ear;
}

}  // namespace

Peeling peel(const Subgraph& subgraph, llvm::function_ref<bool(const Peeling::Ear&)> may_take) {
  std::vector<int> loads(subgraph.vertex_count());
  for (const Hyperedge& hyperedge : subgraph.hyperedges()) {
    for (const Vertex vertex : hyperedge.vertices) loads[vertex] += hyperedge.weight;
  }
  std::vector<bool> vertex_taken(subgraph.vertex_count());
  std::vector<bool> hyperedge_taken(subgraph.hyperedges().size());
  // The last vertex goes first, since a figure is mostly written in an order in which it can be built.
  std::vector<Vertex> waiting(subgraph.vertices().begin(), subgraph.vertices().end());

  Peeling peeling;
  while (!waiting.empty() && peeling.ears.size() + 2 < subgraph.vertex_count()) {
    const Vertex vertex = waiting.back();
    waiting.pop_back();
    if (vertex_taken[vertex] || loads[vertex] > subgraph.weight(vertex)) continue;
    Peeling::Ear ear = ear_at(subgraph, vertex, hyperedge_taken);
    if (!may_take(ear)) continue;
    vertex_taken[vertex] = true;
    for (const HyperedgeIndex index : ear.hyperedges) {
      hyperedge_taken[index] = true;
      for (const Vertex other : subgraph.hyperedge(index).vertices)
        loads[other] -= subgraph.hyperedge(index).weight;
    }
    llvm::append_range(waiting, ear.neighbours);
    peeling.ears.push_back(std::move(ear));
  }
  for (const HyperedgeIndex index : subgraph.hyperedge_indices()) {
    if (!hyperedge_taken[index]) peeling.core_hyperedges.push_back(index);
  }
  for (const Vertex vertex : subgraph.vertices()) {
    if (!vertex_taken[vertex]) peeling.core_vertices.push_back(vertex);
  }
  return peeling;
}

}  // namespace gcs::decomposition
