#include "compiler/decomposition/peeling.h"

#include <llvm/ADT/STLExtras.h>

namespace gcs::decomposition {
namespace {

Peeling::Ear ear_at(const Part& part, graph::Vertex vertex, const std::vector<bool>& piece_taken) {
  Peeling::Ear ear{.vertex = vertex};
  for (const PieceIndex index : part.pieces_at(vertex)) {
    if (piece_taken[index]) continue;
    ear.pieces.push_back(index);
    ear.neighbours.append(part.piece(index).vertices);
    ear.weight += part.piece(index).weight;
  }
  sort_unique(ear.neighbours);
  llvm::erase_value(ear.neighbours, vertex);
  return ear;
}

}  // namespace

Peeling peel(const Part& part, llvm::function_ref<bool(const Peeling::Ear&)> may_take) {
  std::vector<int> loads(part.vertex_count());
  for (const Piece& piece : part.pieces()) {
    for (const graph::Vertex vertex : piece.vertices) loads[vertex] += piece.weight;
  }
  std::vector<bool> vertex_taken(part.vertex_count());
  std::vector<bool> piece_taken(part.pieces().size());
  // The last vertex goes first, since a figure is mostly written in an order in which it can be built.
  std::vector<graph::Vertex> waiting(part.vertices().begin(), part.vertices().end());

  Peeling peeling;
  while (!waiting.empty() && peeling.ears.size() + 2 < part.vertex_count()) {
    const graph::Vertex vertex = waiting.back();
    waiting.pop_back();
    if (vertex_taken[vertex] || loads[vertex] > part.weight(vertex)) continue;
    Peeling::Ear ear = ear_at(part, vertex, piece_taken);
    if (!may_take(ear)) continue;
    vertex_taken[vertex] = true;
    for (const PieceIndex index : ear.pieces) {
      piece_taken[index] = true;
      for (const graph::Vertex other : part.piece(index).vertices) loads[other] -= part.piece(index).weight;
    }
    llvm::append_range(waiting, ear.neighbours);
    peeling.ears.push_back(std::move(ear));
  }
  for (const PieceIndex index : part.piece_indices()) {
    if (!piece_taken[index]) peeling.core_pieces.push_back(index);
  }
  for (const graph::Vertex vertex : part.vertices()) {
    if (!vertex_taken[vertex]) peeling.core_vertices.push_back(vertex);
  }
  return peeling;
}

}  // namespace gcs::decomposition
