// Graphs for the methods' tests, and what must hold of every tree.
#pragma once

#include <gtest/gtest.h>

#include <array>
#include <set>
#include <string_view>

#include "compiler/decomposition/methods.h"
#include "tests/laman.h"

namespace gcs::test {

struct NamedMethod {
  const char* name;
  decomposition::ClusterTree (*decompose)(const graph::WeightedGraph&);
};

inline constexpr std::array<NamedMethod, 6> kMethods{
    {{"sequence", decomposition::decompose_by_sequence},
     {"tree", decomposition::decompose_by_tree},
     {"ctree", decomposition::decompose_by_ctree},
     {"dtree", decomposition::decompose_by_dtree},
     {"connectivity", decomposition::decompose_by_connectivity},
     {"reduction", decomposition::decompose_by_reduction}}};

/// Primitives in general position, with no edge yet. Weight 1 is a size, and the rigid freedom a body.
inline graph::WeightedGraph primitives(std::vector<int> weights, int rigid_freedom = 3) {
  const auto fixes = [weights, rigid_freedom](llvm::ArrayRef<graph::Vertex> vertices) {
    int placed = 0;
    for (const graph::Vertex vertex : vertices) {
      if (weights[vertex] == rigid_freedom) return true;
      if (weights[vertex] > 1) placed += weights[vertex];
    }
    return placed > rigid_freedom;
  };
  return {.rigid_freedom = rigid_freedom, .weights = std::move(weights), .fixes = fixes};
}

/// Adds an edge for each word, whose letters are its vertices.
inline graph::WeightedGraph with_edges(graph::WeightedGraph graph, std::string_view words, int weight = 1) {
  while (!words.empty()) {
    const std::string_view word = words.substr(0, words.find(' '));
    words.remove_prefix(std::min(words.size(), word.size() + 1));
    graph::Vertices vertices;
    for (const char letter : word) vertices.push_back(letter - 'a');
    std::ranges::sort(vertices);
    graph.edges.push_back({vertices, weight});
  }
  return graph;
}

inline graph::WeightedGraph in_plane(std::size_t points, std::string_view words) {
  return with_edges(primitives(std::vector(points, 2)), words);
}

inline graph::WeightedGraph in_space(std::size_t points, std::string_view words) {
  return with_edges(primitives(std::vector(points, 3), 6), words);
}

inline graph::WeightedGraph weighted(const BarGraph& bars) {
  graph::WeightedGraph graph = in_plane(bars.points, "");
  for (const auto& [a, b] : bars.bars) graph.edges.push_back({{a, b}});
  return graph;
}

inline bool has_only_triangles(const decomposition::ClusterTree& tree) {
  return std::ranges::all_of(
      tree, [](const decomposition::Cluster& c) { return c.edges.size() + c.children.size() == 3; });
}

/// For each cluster, its primitives.
inline std::vector<std::set<graph::Vertex>> primitives_of(const graph::WeightedGraph& graph,
                                                          const decomposition::ClusterTree& tree) {
  std::vector<std::set<graph::Vertex>> sets(tree.size());
  for (std::size_t id = 0; id < tree.size(); ++id) {
    for (const std::uint32_t edge : tree[id].edges)
      sets[id].insert(graph.edges[edge].vertices.begin(), graph.edges[edge].vertices.end());
    for (const std::uint32_t child : tree[id].children)
      sets[id].insert(sets[child].begin(), sets[child].end());
  }
  return sets;
}

/// What a child shares with the rest of its parent.
inline graph::Vertices hinges_of(const graph::WeightedGraph& graph, const decomposition::Cluster& parent,
                                 std::uint32_t child, const std::vector<std::set<graph::Vertex>>& sets) {
  graph::Vertices hinges;
  for (const graph::Vertex vertex : sets[child]) {
    const auto in_edge = [&](std::uint32_t edge) {
      return std::ranges::count(graph.edges[edge].vertices, vertex) != 0;
    };
    const auto in_sibling = [&](std::uint32_t other) {
      return other != child && sets[other].contains(vertex);
    };
    if (std::ranges::any_of(parent.edges, in_edge) || std::ranges::any_of(parent.children, in_sibling))
      hinges.push_back(vertex);
  }
  return hinges;
}

/// Each edge once, and each cluster but the root once as a child of a later one.
inline testing::AssertionResult is_tree(const graph::WeightedGraph& graph,
                                        const decomposition::ClusterTree& tree) {
  if (tree.empty()) return testing::AssertionFailure() << "no root";
  std::vector<int> uses(graph.edges.size() + tree.size() - 1);
  for (std::size_t id = 0; id < tree.size(); ++id) {
    for (const std::uint32_t edge : tree[id].edges) ++uses.at(edge);
    for (const std::uint32_t child : tree[id].children) {
      if (child >= id) return testing::AssertionFailure() << "cluster " << id << " comes before its child";
      ++uses[graph.edges.size() + child];
    }
  }
  if (std::ranges::count(uses, 1) == std::ssize(uses)) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "edges and clusters are used " << testing::PrintToString(uses);
}

inline testing::AssertionResult is_valid(const graph::WeightedGraph& graph,
                                         const decomposition::ClusterTree& tree) {
  if (testing::AssertionResult shape = is_tree(graph, tree); !shape) return shape;
  const std::vector<std::set<graph::Vertex>> sets = primitives_of(graph, tree);
  std::vector<int> edge_weights(tree.size());
  for (std::size_t id = 0; id < tree.size(); ++id) {
    const decomposition::Cluster& cluster = tree[id];
    const auto failure = [&] { return testing::AssertionFailure() << "cluster " << id << ": "; };
    for (const std::uint32_t edge : cluster.edges) edge_weights[id] += graph.edges[edge].weight;
    for (const std::uint32_t child : cluster.children) {
      edge_weights[id] += edge_weights[child];
      if (!graph.fixes(hinges_of(graph, cluster, child, sets))) return failure() << "a child is not fixed";
    }
    if (!std::ranges::includes(sets[id], cluster.base)) return failure() << "the base is outside";
    if (!cluster.base.empty() && !graph.fixes(cluster.base)) return failure() << "the base does not fix";
    if (id + 1 == tree.size()) break;
    int deficit = -graph.rigid_freedom - edge_weights[id];
    for (const graph::Vertex vertex : sets[id]) deficit += graph.weights[vertex];
    if (deficit != 0) return failure() << "the deficit is " << deficit;
    if (cluster.edges.size() + cluster.children.size() < 2) return failure() << "a single piece";
  }
  return testing::AssertionSuccess();
}

}  // namespace gcs::test
