#include "compiler/decomposition/bridges.h"

namespace gcs::decomposition {

std::vector<Bridge> bridges_of(const Part& part, llvm::ArrayRef<graph::Vertex> cut) {
  enum class Mark : std::uint8_t { New, Cut, Taken };
  std::vector<Mark> vertices(part.vertex_count());
  std::vector<Mark> pieces(part.pieces().size());
  for (const graph::Vertex vertex : cut) vertices[vertex] = Mark::Cut;

  const auto take_vertex = [&](Bridge& bridge, graph::Vertex vertex) {
    if (vertices[vertex] == Mark::Cut) bridge.attachments.push_back(vertex);
    if (vertices[vertex] != Mark::New) return;
    vertices[vertex] = Mark::Taken;
    bridge.inner.push_back(vertex);
  };
  const auto take_piece = [&](Bridge& bridge, PieceIndex index) {
    if (pieces[index] != Mark::New) return;
    pieces[index] = Mark::Taken;
    bridge.pieces.push_back(index);
    for (const graph::Vertex vertex : part.piece(index).vertices) take_vertex(bridge, vertex);
  };

  std::vector<Bridge> bridges;
  const auto spread = [&](Bridge& bridge) {
    for (std::size_t next = 0; next != bridge.inner.size();) {
      for (const PieceIndex index : part.pieces_at(bridge.inner[next++])) take_piece(bridge, index);
    }
    sort_unique(bridge.attachments);
  };
  for (const graph::Vertex vertex : cut) {
    for (const PieceIndex index : part.pieces_at(vertex)) {
      if (pieces[index] != Mark::New) continue;
      take_piece(bridges.emplace_back(), index);
      spread(bridges.back());
    }
  }
  for (const graph::Vertex vertex : part.vertices()) {
    if (vertices[vertex] != Mark::New) continue;
    take_vertex(bridges.emplace_back(), vertex);
    spread(bridges.back());
  }
  return bridges;
}

}  // namespace gcs::decomposition
