#include "compiler/planning/tree_choice.h"

#include <llvm/ADT/DenseSet.h>

#include <algorithm>
#include <functional>

#include "compiler/decomposition/methods.h"

namespace gcs::planning {
namespace {

/// A triangle's.
constexpr int kLeastOrder = 3;
/// In primitives. Reduction's clusters are minimal, so on a larger graph the other methods are not worth
/// their time.
constexpr std::size_t kLargestCompared = 24;

/// For each cluster, how many rigid pieces it joins; largest first.
std::vector<int> orders_of(const graph::WeightedGraph& graph, const decomposition::ClusterTree& tree) {
  std::vector<int> orders;
  for (const decomposition::Cluster& cluster : tree) {
    int order = static_cast<int>(cluster.children.size());
    // An edge with all the weight that its primitives allow is one piece, as a child is.
    for (const std::uint32_t index : cluster.edges) {
      const graph::WeightedGraph::Edge& edge = graph.edges[index];
      int freedom = -graph.rigid_freedom;
      for (const graph::Vertex vertex : edge.vertices) freedom += graph.weights[vertex];
      order += edge.weight >= freedom ? 1 : edge.weight;
    }
    orders.push_back(order);
  }
  std::ranges::sort(orders, std::greater());
  return orders;
}

decomposition::ClusterTree simplest_tree(const graph::WeightedGraph& graph) {
  decomposition::ClusterTree best;
  std::vector<int> least;
  for (const Method method : {Method::Tree, Method::Reduction, Method::CTree, Method::Connectivity}) {
    decomposition::ClusterTree tree = decompose(graph, method);
    if (std::vector<int> orders = orders_of(graph, tree); best.empty() || orders < least) {
      best = std::move(tree);
      least = std::move(orders);
    }
    if (least[0] <= kLeastOrder || (method == Method::Reduction && graph.weights.size() > kLargestCompared))
      break;
  }
  return best;
}

}  // namespace

decomposition::ClusterTree decompose(const graph::WeightedGraph& graph, Method method) {
  switch (method) {
    case Method::Sequence:
      return decomposition::decompose_by_sequence(graph);
    case Method::Tree:
      return decomposition::decompose_by_tree(graph);
    case Method::CTree:
      return decomposition::decompose_by_ctree(graph);
    case Method::DTree:
      return decomposition::decompose_by_dtree(graph);
    case Method::Connectivity:
      return decomposition::decompose_by_connectivity(graph);
    case Method::Reduction:
      return decomposition::decompose_by_reduction(graph);
    case Method::Auto:
      break;
  }
  return simplest_tree(graph);
}

decomposition::ClusterTree TreeCache::decompose(const graph::WeightedGraph& graph, Method method) {
  constexpr std::size_t kLargestKept = 24;
  if (graph.weights.size() > kLargestKept) return planning::decompose(graph, method);
  std::vector<int> key{static_cast<int>(method)};
  key.insert(key.end(), graph.weights.begin(), graph.weights.end());
  for (const graph::WeightedGraph::Edge& edge : graph.edges) {
    key.push_back(-1 - edge.weight);
    key.insert(key.end(), edge.vertices.begin(), edge.vertices.end());
  }
  Entry& entry = entries_[std::move(key)];
  const auto is_same = [&](const auto& asked) { return graph.fixes(asked.first) == asked.second; };
  if (!entry.tree.empty() && std::ranges::all_of(entry.fixes, is_same)) return entry.tree;

  entry.fixes.clear();
  graph::WeightedGraph watched = graph;
  watched.fixes = [&](llvm::ArrayRef<graph::Vertex> vertices) {
    const auto [asked, is_new] = entry.fixes.try_emplace({vertices.begin(), vertices.end()});
    if (is_new) asked->second = graph.fixes(vertices);
    return asked->second;
  };
  return entry.tree = planning::decompose(watched, method);
}

decomposition::ClusterTree split_off_platform(const graph::Primitives& primitives) {
  const graph::WeightedGraph& graph = primitives.graph;
  // The line of a span is inside if both of its ends are.
  std::vector<bool> outside(graph.weights.size());
  for (graph::Vertex vertex = 0; vertex < outside.size(); ++vertex)
    outside[vertex] = primitives.primitives[vertex].known;
  const auto is_outside = [&](graph::Vertex vertex) -> bool { return outside[vertex]; };
  for (std::uint32_t index = 0; index < graph.edges.size(); ++index) {
    const graph::Vertices& ends = graph.edges[index].vertices;
    if (!primitives.equations[index].empty() || std::ranges::none_of(ends, is_outside)) continue;
    for (const graph::Vertex vertex : ends) {
      if (primitives.primitives[vertex].line) outside[vertex] = true;
    }
  }

  decomposition::Cluster platform;
  decomposition::Cluster root;
  llvm::DenseSet<graph::Vertex> covered;
  int freedom = 0;
  int statements = 0;  // One alone is a cluster that has been solved already.
  for (std::uint32_t index = 0; index < graph.edges.size(); ++index) {
    const graph::WeightedGraph::Edge& edge = graph.edges[index];
    const bool inner = std::ranges::none_of(edge.vertices, is_outside);
    (inner ? platform : root).edges.push_back(index);
    if (!inner) continue;
    freedom -= edge.weight;
    statements += primitives.equations[index].empty() ? 0 : 1;
    for (const graph::Vertex vertex : edge.vertices)
      freedom += covered.insert(vertex).second ? graph.weights[vertex] : 0;
  }
  if (freedom == graph.rigid_freedom && statements > 1 && !root.edges.empty()) {
    root.children = {0};
    return {platform, root};
  }
  root.edges.insert(root.edges.end(), platform.edges.begin(), platform.edges.end());
  return {root};
}

}  // namespace gcs::planning
