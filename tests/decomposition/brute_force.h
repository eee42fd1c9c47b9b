// The answers for small graphs of points in the plane, from every subset and with none of the methods' code.
#pragma once

#include <bit>
#include <climits>

#include "tests/decomposition/weighted_graphs.h"

namespace gcs::test {

using Mask = std::uint32_t;

inline Mask mask_of(const auto& vertices) {
  Mask mask = 0;
  for (const graph::Vertex vertex : vertices) mask |= 1U << vertex;
  return mask;
}

inline std::vector<Mask> masks_of(const BarGraph& graph) {
  std::vector<Mask> masks;
  masks.reserve(graph.bars.size());
  for (const auto& bar : graph.bars) masks.push_back(mask_of(bar));
  return masks;
}

/// Of some points, where each body is a rigid set of points.
inline int deficit_of(const std::vector<Mask>& bodies, Mask points) {
  int deficit = (2 * std::popcount(points)) - 3;
  for (const Mask body : bodies) deficit -= std::max(0, (2 * std::popcount(body & points)) - 3);
  return deficit;
}

/// Adds the fewest points that keep what is known rigid, until all are known.
inline int mdof_from(const std::vector<Mask>& bodies, Mask known) {
  Mask all = 0;
  for (const Mask body : bodies) all |= body;
  int most = 0;
  while (known != all) {
    const Mask rest = all & ~known;
    Mask fewest = rest;
    for (Mask step = rest; step != 0; step = (step - 1) & rest) {
      if (std::popcount(step) < std::popcount(fewest) && deficit_of(bodies, known | step) == 0) fewest = step;
    }
    most = std::max(most, 2 * std::popcount(fewest));
    known |= fewest;
  }
  return most;
}

inline int least_mdof(const std::vector<Mask>& bodies) {
  int least = INT_MAX;
  for (const Mask base : bodies) least = std::min(least, mdof_from(bodies, base));
  return least;
}

/// A cluster's edges, and the hinges of its children.
inline std::vector<Mask> bodies_of(const graph::WeightedGraph& graph, const decomposition::ClusterTree& tree,
                                   const decomposition::Cluster& cluster) {
  const std::vector<std::set<graph::Vertex>> sets = primitives_of(graph, tree);
  std::vector<Mask> bodies;
  bodies.reserve(cluster.edges.size() + cluster.children.size());
  for (const std::uint32_t edge : cluster.edges) bodies.push_back(mask_of(graph.edges[edge].vertices));
  for (const std::uint32_t child : cluster.children)
    bodies.push_back(mask_of(hinges_of(graph, cluster, child, sets)));
  return bodies;
}

inline bool form_triangle(Mask a, Mask b, Mask c) {
  return std::has_single_bit(a & b) && std::has_single_bit(b & c) && std::has_single_bit(c & a) &&
         (a & b & c) == 0;
}

/// Whether merging three bodies that pairwise share a point, again and again, leaves one.
inline bool merges_by_triangles(std::vector<Mask> bodies) {
  const auto merge_one = [&] {
    for (std::size_t i = 0; i < bodies.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        for (std::size_t k = 0; k < j; ++k) {
          if (!form_triangle(bodies[i], bodies[j], bodies[k])) continue;
          bodies[k] |= bodies[i] | bodies[j];
          bodies.erase(bodies.begin() + i);
          bodies.erase(bodies.begin() + j);
          return true;
        }
      }
    }
    return false;
  };
  while (merge_one()) {
  }
  return bodies.size() == 1;
}

/// Whether some more bars make a minimally rigid graph that merges by triangles.
inline bool is_completable(std::vector<Mask>& bars, std::uint32_t points, Mask from = 3) {
  if (bars.size() == (2 * points) - 3) return merges_by_triangles(bars);
  for (Mask bar = from; bar < 1U << points; ++bar) {
    if (std::popcount(bar) != 2 || std::ranges::count(bars, bar) != 0) continue;
    bars.push_back(bar);
    const bool found = is_completable(bars, points, bar + 1);
    bars.pop_back();
    if (found) return true;
  }
  return false;
}

}  // namespace gcs::test
