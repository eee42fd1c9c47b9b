// Reduction by dependence analysis (Li, Hu and Sun). From a base, the strong components of the dependence
// graph are the steps of its sequence, and each makes a cluster with those before it. That cluster is
// searched again from its other bases. It is basic when every base leaves a single component.
#include <llvm/ADT/STLExtras.h>

#include "compiler/decomposition/bases.h"
#include "compiler/decomposition/draft.h"
#include "compiler/decomposition/methods.h"

namespace gcs::decomposition {
namespace {

/// Pieces that make a cluster with the layers before them.
struct Layer {
  PieceIndices pieces;
  graph::Vertices hinges;          ///< With the layers before.
  std::uint32_t first_vertex = 0;  ///< In the order of the sequence.
  bool coupled = false;
};

/// The last layer also has what the sequence leaves unplaced.
std::vector<Layer> layers_of(const Part& part, const ConstructionSequence& sequence) {
  std::vector<std::uint32_t> positions(part.vertex_count(), UINT32_MAX);
  for (std::uint32_t i = 0; i < sequence.vertices.size(); ++i) positions[sequence.vertices[i]] = i;
  const auto append = [&](Layer& layer, llvm::ArrayRef<PieceIndex> pieces, bool coupled) {
    layer.coupled = layer.coupled || coupled;
    for (const PieceIndex index : pieces) {
      layer.pieces.push_back(index);
      for (const graph::Vertex vertex : part.piece(index).vertices) {
        if (positions[vertex] < layer.first_vertex) layer.hinges.push_back(vertex);
      }
    }
  };

  std::vector<Layer> layers(1);
  Layer next;
  const auto close = [&](std::uint32_t vertices_end) {
    sort_unique(next.hinges);
    if ((layers.size() > 1 || layers[0].pieces.size() > 1) && part.fixes(next.hinges)) {
      layers.push_back(std::move(next));
    } else {
      append(layers.back(), next.pieces, next.coupled);
    }
    next = {.first_vertex = vertices_end};
  };
  const llvm::ArrayRef<PieceIndex> placed = sequence.pieces;
  std::uint32_t done = 0;
  for (const ConstructionSequence::Step& step : sequence.steps) {
    append(next, placed.slice(done, step.pieces_end - done), step.coupled);
    done = step.pieces_end;
    if (step.deficit == 0) close(step.vertices_end);
  }
  for (const PieceIndex index : part.piece_indices()) {
    const auto is_unplaced = [&](graph::Vertex vertex) { return positions[vertex] == UINT32_MAX; };
    if (llvm::any_of(part.piece(index).vertices, is_unplaced)) append(next, index, true);
  }
  close(0);
  return layers;
}

/// Fewer than two if the part is a basic cluster.
std::vector<Layer> find_layers(const Part& part, Budget& budget) {
  Sequencer sequencer(part, budget);
  std::vector<Layer> layers;
  for_each_base(sequencer, [&](const graph::Vertices&) {
    sequencer.finish();
    budget.spend(part.size());
    layers = layers_of(part, sequencer.sequence());
    return layers.size() < 2;
  });
  return layers;
}

void reduce(const Task& task, std::vector<Layer> layers, Draft& draft, std::vector<Task>& tasks) {
  const Part& part = task.part;
  Node cluster = task.cluster;
  for (std::size_t i = layers.size(); i-- > 0;) {
    Layer& layer = layers[i];
    draft.move(part, layer.pieces, cluster);
    const Node inner = i > 0 ? draft.add_cluster(cluster) : cluster;
    if (layer.coupled) {
      std::vector<Piece> pieces = part.copies_of(layer.pieces);
      sort_unique(layer.hinges);
      if (i > 0) pieces.push_back(part.rigid_piece(layer.hinges, inner));
      tasks.push_back({part.with(std::move(pieces)), cluster});
    }
    cluster = inner;
  }
}

Decomposition reduction(const graph::WeightedGraph& graph) {
  Draft draft(graph);
  const Part whole = Part::whole(graph);
  Budget budget(whole.size());
  std::vector<Task> tasks;
  tasks.push_back({whole.with(whole.pieces()), draft.root()});
  while (!tasks.empty() && budget.spend(8 * tasks.back().part.size())) {
    const Task task = std::move(tasks.back());
    tasks.pop_back();
    std::vector<Layer> layers = find_layers(task.part, budget);
    if (layers.size() > 1) reduce(task, std::move(layers), draft, tasks);
  }
  return draft.finish();
}

}  // namespace

ClusterTree decompose_by_reduction(const graph::WeightedGraph& graph) {
  return or_best_sequence(graph, reduction(graph));
}

}  // namespace gcs::decomposition
