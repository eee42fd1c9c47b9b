// Reduction by dependence analysis (Li, Hu and Sun). From a base, the strong components of the dependence
// graph are the steps of its sequence, and each makes a cluster with those before it. That cluster is
// searched again from its other bases. It is basic when every base leaves a single component.
#include <llvm/ADT/STLExtras.h>

#include "compiler/decomposition/bases.h"
#include "compiler/decomposition/methods.h"
#include "compiler/decomposition/tree_builder.h"

namespace gcs::decomposition {
namespace {

/// Hyperedges that make a cluster with the layers before them.
struct Layer {
  HyperedgeIndices hyperedges;
  Vertices hinges;                 ///< With the layers before.
  std::uint32_t first_vertex = 0;  ///< In the order of the sequence.
  bool coupled = false;
};

/// The last layer also has what the sequence leaves unplaced.
std::vector<Layer> layers_of(const Subgraph& subgraph, const ConstructionSequence& sequence) {
  std::vector<std::uint32_t> positions(subgraph.vertex_count(), UINT32_MAX);
  for (std::uint32_t i = 0; i < sequence.vertices.size(); ++i) positions[sequence.vertices[i]] = i;
  const auto append = [&](Layer& layer, llvm::ArrayRef<HyperedgeIndex> hyperedges, bool coupled) {
    layer.coupled = layer.coupled || coupled;
    for (const HyperedgeIndex index : hyperedges) {
      layer.hyperedges.push_back(index);
      for (const Vertex vertex : subgraph.hyperedge(index).vertices) {
        if (positions[vertex] < layer.first_vertex) layer.hinges.push_back(vertex);
      }
    }
  };

  std::vector<Layer> layers(1);
  Layer next;
  const auto close = [&](std::uint32_t vertices_end) {
    sort_unique(next.hinges);
    if ((layers.size() > 1 || layers[0].hyperedges.size() > 1) && subgraph.fixes(next.hinges)) {
      layers.push_back(std::move(next));
    } else {
      append(layers.back(), next.hyperedges, next.coupled);
    }
    next = {.first_vertex = vertices_end};
  };
  const llvm::ArrayRef<HyperedgeIndex> placed = sequence.hyperedges;
  std::uint32_t done = 0;
  for (const ConstructionSequence::Step& step : sequence.steps) {
    append(next, placed.slice(done, step.hyperedges_end - done), step.coupled);
    done = step.hyperedges_end;
    if (step.deficit == 0) close(step.vertices_end);
  }
  for (const HyperedgeIndex index : subgraph.hyperedge_indices()) {
    const auto is_unplaced = [&](Vertex vertex) { return positions[vertex] == UINT32_MAX; };
    if (llvm::any_of(subgraph.hyperedge(index).vertices, is_unplaced)) append(next, index, true);
  }
  close(0);
  return layers;
}

/// Fewer than two if the subgraph is a basic cluster.
std::vector<Layer> find_layers(const Subgraph& subgraph, Budget& budget) {
  Sequencer sequencer(subgraph, budget);
  std::vector<Layer> layers;
  for_each_base(sequencer, [&](const Vertices&) {
    sequencer.finish();
    budget.spend(subgraph.size());
    layers = layers_of(subgraph, sequencer.sequence());
    return layers.size() < 2;
  });
  return layers;
}

void reduce(const Task& task, std::vector<Layer> layers, TreeBuilder& builder) {
  const Subgraph& subgraph = task.subgraph;
  Node cluster = task.cluster;
  for (std::size_t i = layers.size(); i-- > 0;) {
    Layer& layer = layers[i];
    builder.move(subgraph, layer.hyperedges, cluster);
    const Node inner = i > 0 ? builder.add_cluster(cluster) : cluster;
    if (layer.coupled) {
      std::vector<Hyperedge> hyperedges = subgraph.copies_of(layer.hyperedges);
      sort_unique(layer.hinges);
      if (i > 0) hyperedges.push_back(subgraph.rigid_hyperedge(layer.hinges, inner));
      builder.add_task(subgraph.with(std::move(hyperedges)), cluster);
    }
    cluster = inner;
  }
}

}  // namespace

ClusterTree decompose_by_reduction(const WeightedGraph& graph) {
  TreeBuilder builder(graph);
  builder.split_all(Subgraph::whole(graph), [&](const Task& task, Budget& budget) {
    std::vector<Layer> layers = find_layers(task.subgraph, budget);
    if (layers.size() > 1) reduce(task, std::move(layers), builder);
  });
  return or_best_sequence(graph, builder.finish());
}

}  // namespace gcs::decomposition
