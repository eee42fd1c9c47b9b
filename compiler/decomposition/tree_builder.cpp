#include "compiler/decomposition/tree_builder.h"

#include <llvm/ADT/STLExtras.h>

#include "compiler/decomposition/outline.h"

namespace gcs::decomposition {
namespace {

/// The clusters under `root`, each after all that is under it.
ClusterTree in_order(ClusterTree clusters, std::uint32_t root) {
  std::vector<std::uint32_t> order;
  for (std::vector open{root}; !open.empty();) {
    order.push_back(open.back());
    open.pop_back();
    llvm::append_range(open, clusters[order.back()].children);
  }
  ClusterTree tree;
  tree.reserve(order.size());
  std::vector<std::uint32_t> positions(clusters.size());
  for (const std::uint32_t id : llvm::reverse(order)) {
    positions[id] = tree.size();
    tree.push_back(std::move(clusters[id]));
    for (std::uint32_t& child : tree.back().children) child = positions[child];
  }
  return tree;
}

/// Returns whether any cluster was dissolved. The root never is.
bool dissolve_if(ClusterTree& tree, llvm::function_ref<bool(std::uint32_t)> is_unfit) {
  const std::uint32_t root = tree.size() - 1;
  ClusterTree kept(tree.size());
  std::vector<std::uint32_t> heirs(tree.size(), root);
  bool any = false;
  for (std::uint32_t id = tree.size(); id-- > 0;) {
    Cluster& heir = kept[heirs[id]];
    llvm::append_range(heir.edges, tree[id].edges);
    for (const std::uint32_t child : tree[id].children) {
      const bool unfit = is_unfit(child);
      heirs[child] = unfit ? heirs[id] : child;
      if (!unfit) heir.children.push_back(child);
      any = any || unfit;
    }
  }
  if (!any) return false;
  for (Cluster& cluster : kept) std::ranges::sort(cluster.edges);
  tree = in_order(std::move(kept), root);
  return true;
}

}  // namespace

Node TreeBuilder::nest(const Task& task, const Peeling& peeling) {
  Node cluster = task.cluster;
  for (const Peeling::Ear& ear : peeling.ears) {
    move(task.subgraph, ear.hyperedges, cluster);
    cluster = add_cluster(cluster);
  }
  move(task.subgraph, peeling.core_hyperedges, cluster);
  return cluster;
}

bool TreeBuilder::split_all(const Subgraph& whole, llvm::function_ref<void(const Task&, Budget&)> split,
                            llvm::ArrayRef<Vertex> kept) {
  Budget budget(whole.size());
  add_task(whole.with(whole.hyperedges(), kept), root());
  while (!tasks_.empty() && budget.spend(8 * tasks_.back().subgraph.size())) {
    const Task task = std::move(tasks_.back());
    tasks_.pop_back();
    split(task, budget);
  }
  return tasks_.empty();
}

Decomposition TreeBuilder::finish() const {
  ClusterTree clusters(parents_.size() - root());
  for (Node node = 0; node < parents_.size(); ++node) {
    Cluster& parent = clusters[parents_[node] - root()];
    if (node < root()) parent.edges.push_back(node);
    if (node > root()) parent.children.push_back(node - root());
  }
  ClusterTree tree = in_order(std::move(clusters), 0);

  std::vector<Outline> outlines = outlines_of(graph_, tree);
  const auto is_no_cluster = [&](std::uint32_t id) {
    const Outline& outline = outlines[id];
    const auto has_all = [&](std::uint32_t child) {
      return outlines[child].edge_count == outline.edge_count;
    };
    return outline.edge_count < 2 || outline.vertex_weight - graph_.rigid_freedom != outline.edge_weight ||
           llvm::any_of(tree[id].children, has_all);
  };
  if (dissolve_if(tree, is_no_cluster)) outlines = outlines_of(graph_, tree);
  // Dissolving a cluster only adds to the hinges of others, so one round is enough.
  const auto is_loose = [&](std::uint32_t id) { return !fixes(graph_, outlines[id].hinges); };
  if (dissolve_if(tree, is_loose)) outlines = outlines_of(graph_, tree);
  const int mdof = choose_bases(graph_, outlines, tree);
  return {std::move(tree), mdof};
}

ClusterTree or_best_sequence(const WeightedGraph& graph, Decomposition decomposition) {
  if (decomposition.tree.size() > 1 && decomposition.mdof > std::ranges::min(graph.weights)) {
    Decomposition sequence = TreeBuilder(graph).finish();
    if (sequence.mdof < decomposition.mdof) return std::move(sequence.tree);
  }
  return std::move(decomposition.tree);
}

}  // namespace gcs::decomposition
