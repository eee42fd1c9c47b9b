#include "compiler/decomposition/outline.h"

#include <llvm/ADT/DenseSet.h>

#include "compiler/decomposition/bases.h"
#include "compiler/decomposition/methods.h"

namespace gcs::decomposition {
namespace {

/// A cluster takes over the primitives of its largest child and adds the others', so a deep tree costs
/// n log n.
class Outliner {
 public:
  Outliner(const WeightedGraph& graph, const ClusterTree& tree)
      : graph_(graph),
        tree_(tree),
        outlines_(tree.size()),
        primitives_(tree.size()),
        uses_(graph.weights.size()) {}

  std::vector<Outline> run() && {
    for (std::uint32_t id = 0; id < tree_.size(); ++id) add(id);
    return std::move(outlines_);
  }

 private:
  void use(Vertex vertex) {
    if (uses_[vertex]++ == 0) used_.push_back(vertex);
  }

  void add(std::uint32_t id) {
    const Cluster& cluster = tree_[id];
    Outline& outline = outlines_[id];
    const auto largest = std::ranges::max_element(
        cluster.children, {}, [&](std::uint32_t child) { return primitives_[child].size(); });
    if (largest != cluster.children.end()) {
      primitives_[id].swap(primitives_[*largest]);
      outline.vertex_weight = outlines_[*largest].vertex_weight;
    }
    for (const std::uint32_t edge : cluster.edges) {
      ++outline.edge_count;
      outline.edge_weight += graph_.edges[edge].weight;
      for (const Vertex vertex : graph_.edges[edge].vertices) use(vertex);
    }
    for (const std::uint32_t child : cluster.children) {
      outline.edge_count += outlines_[child].edge_count;
      outline.edge_weight += outlines_[child].edge_weight;
      for (const Vertex vertex : primitives_[child]) use(vertex);
    }
    for (const Vertex vertex : used_) {
      if (primitives_[id].insert(vertex).second) {
        outline.vertex_weight += graph_.weights[vertex];
      } else {
        outlines_[*largest].hinges.push_back(vertex);
        ++uses_[vertex];
      }
    }
    for (const std::uint32_t child : cluster.children) close(child);
    for (const Vertex vertex : used_) uses_[vertex] = 0;
    used_.clear();
  }

  void close(std::uint32_t child) {
    for (const Vertex vertex : primitives_[child]) {
      if (uses_[vertex] > 1) outlines_[child].hinges.push_back(vertex);
    }
    std::ranges::sort(outlines_[child].hinges);
    primitives_[child] = llvm::DenseSet<Vertex>();
  }

  const WeightedGraph& graph_;
  const ClusterTree& tree_;
  std::vector<Outline> outlines_;
  std::vector<llvm::DenseSet<Vertex>> primitives_;
  std::vector<std::uint32_t> uses_;  ///< By the edges and children of the cluster at hand.
  std::vector<Vertex> used_;
};

}  // namespace

std::vector<Outline> outlines_of(const WeightedGraph& graph, const ClusterTree& tree) {
  return Outliner(graph, tree).run();
}

int choose_bases(const WeightedGraph& graph, const std::vector<Outline>& outlines, ClusterTree& tree) {
  int most = 0;
  for (Cluster& cluster : tree) {
    std::vector<Hyperedge> hyperedges;
    hyperedges.reserve(cluster.children.size() + cluster.edges.size());
    for (const std::uint32_t child : cluster.children) {
      const Outline& outline = outlines[child];
      if (!fixes(graph, outline.hinges)) continue;
      hyperedges.push_back({.vertices = outline.hinges,
                            .weight = weight_of(graph, outline.hinges) - graph.rigid_freedom,
                            .rigid = true,
                            .bulk = outline.edge_weight});
    }
    for (const std::uint32_t edge : cluster.edges) hyperedges.push_back(hyperedge_of(graph, edge));
    const Subgraph subgraph(graph, std::move(hyperedges));
    const BestBase best = best_base(subgraph);
    cluster.base = subgraph.names(best.base);
    most = std::max(most, best.mdof);
  }
  return most;
}

int mdof(const WeightedGraph& graph, const ClusterTree& tree) {
  ClusterTree copy = tree;
  return choose_bases(graph, outlines_of(graph, tree), copy);
}

}  // namespace gcs::decomposition
