#include "compiler/decomposition/cuts.h"

namespace gcs::decomposition {

std::vector<Bridge> bridges_of(const Subgraph& subgraph, llvm::ArrayRef<Vertex> cut) {
  enum class Mark : std::uint8_t { New, Cut, Taken };
  std::vector<Mark> vertices(subgraph.vertex_count());
  std::vector<Mark> hyperedges(subgraph.hyperedges().size());
  for (const Vertex vertex : cut) vertices[vertex] = Mark::Cut;

  const auto take_vertex = [&](Bridge& bridge, Vertex vertex) {
    if (vertices[vertex] == Mark::Cut) bridge.attachments.push_back(vertex);
    if (vertices[vertex] != Mark::New) return;
    vertices[vertex] = Mark::Taken;
    bridge.inner.push_back(vertex);
  };
  const auto take_hyperedge = [&](Bridge& bridge, HyperedgeIndex index) {
    if (hyperedges[index] != Mark::New) return;
    hyperedges[index] = Mark::Taken;
    bridge.hyperedges.push_back(index);
    for (const Vertex vertex : subgraph.hyperedge(index).vertices) take_vertex(bridge, vertex);
  };

  std::vector<Bridge> bridges;
  const auto spread = [&](Bridge& bridge) {
    for (std::size_t next = 0; next != bridge.inner.size();) {
      for (const HyperedgeIndex index : subgraph.hyperedges_at(bridge.inner[next++]))
        take_hyperedge(bridge, index);
    }
    sort_unique(bridge.attachments);
  };
  for (const Vertex vertex : cut) {
    for (const HyperedgeIndex index : subgraph.hyperedges_at(vertex)) {
      if (hyperedges[index] != Mark::New) continue;
      take_hyperedge(bridges.emplace_back(), index);
      spread(bridges.back());
    }
  }
  for (const Vertex vertex : subgraph.vertices()) {
    if (vertices[vertex] != Mark::New) continue;
    take_vertex(bridges.emplace_back(), vertex);
    spread(bridges.back());
  }
  return bridges;
}

}  // namespace gcs::decomposition
