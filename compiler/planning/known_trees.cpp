#include "compiler/planning/known_trees.h"

#include <algorithm>

#include "compiler/planning/decomposition.h"

namespace gcs::planning {

decomposition::ClusterTree KnownTrees::decompose(const graph::WeightedGraph& graph, Method method) {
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

}  // namespace gcs::planning
