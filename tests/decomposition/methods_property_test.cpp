#include <gtest/gtest.h>

#include "compiler/decomposition/completions.h"
#include "tests/decomposition/brute_force.h"

namespace gcs::test {
namespace {

/// Every shape of 3 to 8 points in two orders, and some larger ones.
const std::vector<BarGraph>& rigid_graphs() {
  static const std::vector<BarGraph> graphs = [] {
    Random random(1);
    std::vector<BarGraph> all;
    for (std::uint32_t points = 3; points <= 8; ++points) {
      for (const BarGraph& graph : laman_graphs(points))
        all.insert(all.end(), {graph, shuffled(random, graph)});
    }
    for (int i = 0; i < 150; ++i)
      all.push_back(shuffled(random, random_laman_graph(random, 9 + random.below(4), random.between(0, 1))));
    return all;
  }();
  return graphs;
}

std::string text_of(const BarGraph& graph) { return testing::PrintToString(graph.bars); }

TEST(LamanGraphs, AreAsManyAsAreKnown) {
  std::vector<std::size_t> counts;
  for (std::uint32_t points = 2; points <= 8; ++points) counts.push_back(laman_graphs(points).size());
  EXPECT_EQ(counts, (std::vector<std::size_t>{1, 1, 1, 3, 13, 70, 608}));
}

TEST(Methods, GiveValidTreesWithTheBestBaseInEachCluster) {
  for (const BarGraph& bars : rigid_graphs()) {
    const graph::WeightedGraph graph = weighted(bars);
    for (const auto& [name, decompose] : kMethods) {
      const decomposition::ClusterTree tree = decompose(graph);
      ASSERT_TRUE(is_valid(graph, tree)) << name << text_of(bars);
      int most = 0;
      for (const decomposition::Cluster& cluster : tree) {
        const std::vector<Mask> bodies = bodies_of(graph, tree, cluster);
        const int least = least_mdof(bodies);
        ASSERT_EQ(deficit_of(bodies, mask_of(cluster.base)), 0) << name << text_of(bars);
        ASSERT_EQ(mdof_from(bodies, mask_of(cluster.base)), least) << name << text_of(bars);
        most = std::max(most, least);
      }
      ASSERT_EQ(decomposition::mdof(graph, tree), most) << name << text_of(bars);
    }
  }
}

TEST(Methods, SequenceIsARootAloneAndCtreeAndReductionAreNeverWorse) {
  int better = 0;
  for (const BarGraph& bars : rigid_graphs()) {
    const graph::WeightedGraph graph = weighted(bars);
    const int least = least_mdof(masks_of(bars));
    ASSERT_EQ(decomposition::decompose_by_sequence(graph).size(), 1U);
    ASSERT_EQ(decomposition::mdof(graph, decomposition::decompose_by_sequence(graph)), least)
        << text_of(bars);
    const int by_ctree = decomposition::mdof(graph, decomposition::decompose_by_ctree(graph));
    ASSERT_LE(by_ctree, least) << text_of(bars);
    ASSERT_LE(decomposition::mdof(graph, decomposition::decompose_by_reduction(graph)), least)
        << text_of(bars);
    if (by_ctree < least) ++better;
  }
  EXPECT_GT(better, 0);
}

TEST(Methods, ReachTrianglesJustWhenMergingDoes) {
  for (const BarGraph& bars : rigid_graphs()) {
    const graph::WeightedGraph graph = weighted(bars);
    const bool merges = merges_by_triangles(masks_of(bars));
    ASSERT_EQ(has_only_triangles(decomposition::decompose_by_tree(graph)), merges) << text_of(bars);
    ASSERT_EQ(has_only_triangles(decomposition::decompose_by_connectivity(graph)), merges) << text_of(bars);
    ASSERT_EQ(has_only_triangles(decomposition::decompose_by_reduction(graph)), merges) << text_of(bars);
    ASSERT_EQ(decomposition::mdof(graph, decomposition::decompose_by_ctree(graph)) == 2, merges)
        << text_of(bars);
  }
}

TEST(Methods, ReductionLeavesNoClusterThatHoldsASmallerOne) {
  for (const BarGraph& bars : rigid_graphs()) {
    const graph::WeightedGraph graph = weighted(bars);
    const decomposition::ClusterTree tree = decomposition::decompose_by_reduction(graph);
    for (const decomposition::Cluster& cluster : tree) {
      const std::vector<Mask> bodies = bodies_of(graph, tree, cluster);
      const Mask all = std::accumulate(bodies.begin(), bodies.end(), 0U, std::bit_or());
      for (Mask some = (all - 1) & all; some != 0; some = (some - 1) & all) {
        if (std::ranges::any_of(bodies, [&](Mask body) { return (some & ~body) == 0; })) continue;
        ASSERT_GT(deficit_of(bodies, some), 0) << text_of(bars);
      }
    }
  }
}

TEST(Methods, ConnectivityLeavesNoPairOrTripletWithARigidSide) {
  for (const BarGraph& bars : rigid_graphs()) {
    const graph::WeightedGraph graph = weighted(bars);
    const decomposition::ClusterTree tree = decomposition::decompose_by_connectivity(graph);
    for (const decomposition::Cluster& cluster : tree) {
      const std::vector<Mask> bodies = bodies_of(graph, tree, cluster);
      const Mask all = std::accumulate(bodies.begin(), bodies.end(), 0U, std::bit_or());
      for (Mask side = (all - 1) & all; side != 0; side = (side - 1) & all) {
        std::vector<Mask> inside;
        Mask cut = 0;
        for (const Mask body : bodies) {
          if ((body & ~side) == 0) inside.push_back(body);
          if ((body & ~side) != 0) cut |= body & side;
        }
        ASSERT_FALSE(cut != side && std::popcount(cut) <= 3 && deficit_of(inside, side) == 0)
            << text_of(bars);
      }
    }
  }
}

/// Any graph: loose, overbraced or in several parts.
BarGraph random_bars(Random& random, std::uint32_t points) {
  BarGraph graph{points, {}};
  const double density = random.between(0.1, 0.8);
  for (std::uint32_t b = 0; b < points; ++b) {
    for (std::uint32_t a = 0; a < b; ++a) {
      if (random.chance(density)) graph.bars.push_back({a, b});
    }
  }
  return graph;
}

bool is_set_decomposition(const BarGraph& graph, const std::array<Mask, 3>& sets) {
  const auto is_unbroken = [&](const BarGraph::Bar& bar) {
    return std::ranges::any_of(sets, [&](Mask set) { return (mask_of(bar) & ~set) == 0; });
  };
  return form_triangle(sets[0], sets[1], sets[2]) &&
         (sets[0] | sets[1] | sets[2]) == (1U << graph.points) - 1 &&
         std::ranges::all_of(graph.bars, is_unbroken);
}

bool has_set_decomposition(const BarGraph& graph) {
  const Mask all = (1U << graph.points) - 1;
  for (Mask a = 1; a < all; ++a) {
    for (Mask b = 1; b < a; ++b) {
      if (!std::has_single_bit(a & b)) continue;
      for (Mask hinges = a ^ b; hinges != 0; hinges = (hinges - 1) & (a ^ b)) {
        if (std::popcount(hinges) == 2 && is_set_decomposition(graph, {a, b, (all & ~(a | b)) | hinges}))
          return true;
      }
    }
  }
  return false;
}

TEST(SetDecomposition, IsFoundJustWhenThereIsOne) {
  Random random(2);
  for (int trial = 0; trial < 1500; ++trial) {
    const BarGraph bars = random_bars(random, 1 + random.below(7));
    const auto sets = decomposition::set_decomposition(weighted(bars));
    ASSERT_EQ(sets.has_value(), has_set_decomposition(bars)) << text_of(bars);
    if (!sets) continue;
    ASSERT_TRUE(is_set_decomposition(bars, {mask_of((*sets)[0]), mask_of((*sets)[1]), mask_of((*sets)[2])}))
        << text_of(bars);
  }
}

void expect_completion_if_possible(const BarGraph& bars) {
  std::vector<Mask> masks = masks_of(bars);
  const auto leaves = decomposition::complete_by_tree(weighted(bars));
  const bool completable = masks.size() <= (2 * bars.points) - 3 && is_completable(masks, bars.points);
  ASSERT_EQ(leaves.has_value(), completable) << text_of(bars);
  if (!leaves) return;
  for (const auto& leaf : *leaves) masks.push_back(mask_of(std::array{leaf.first, leaf.second}));
  EXPECT_EQ(masks.size(), (2 * bars.points) - 3) << text_of(bars);
  EXPECT_TRUE(merges_by_triangles(masks)) << text_of(bars);
}

TEST(MissingLeaves, CompleteJustTheCompletableGraphs) {
  Random random(3);
  for (BarGraph bars : rigid_graphs()) {
    if (bars.points > 8) continue;
    bars = shuffled(random, bars);
    for (int removed = 0; removed <= 2; ++removed, bars.bars.pop_back()) expect_completion_if_possible(bars);
  }
  for (int trial = 0; trial < 1000; ++trial)
    expect_completion_if_possible(random_bars(random, 2 + random.below(5)));
}

/// Each primitive is tied to earlier ones by about its own weight, so much of it is rigid by the count.
graph::WeightedGraph random_mixture(Random& random) {
  const bool spatial = random.chance(0.4);
  const std::array kinds = spatial ? std::array{3, 3, 3, 4, 6, 1} : std::array{2, 2, 2, 2, 3, 1};
  std::vector<int> weights(random.below(14));
  for (int& weight : weights) weight = kinds[random.below(kinds.size())];
  graph::WeightedGraph graph = primitives(weights, spatial ? 6 : 3);
  const double disorder = random.between(0, 0.3);
  int lacking = -graph.rigid_freedom;
  for (graph::Vertex vertex = 0; vertex < weights.size(); ++vertex) {
    lacking += weights[vertex] + (random.chance(disorder) ? static_cast<int>(random.below(3)) - 1 : 0);
    while (lacking > 0) {
      std::set<graph::Vertex> ends{random.chance(disorder) ? random.below(vertex + 1) : vertex};
      do {
        ends.insert(random.below(vertex + 1));
      } while (random.chance(disorder));
      const int weight = random.chance(disorder) ? 1 + static_cast<int>(random.below(lacking)) : 1;
      graph.edges.push_back({{ends.begin(), ends.end()}, weight});
      lacking -= weight;
    }
  }
  return graph;
}

TEST(Methods, GiveValidTreesForAnyWeightsAndEdges) {
  Random random(4);
  for (int trial = 0; trial < 3000; ++trial) {
    const graph::WeightedGraph graph =
        trial % 4 == 0 ? weighted(random_bars(random, random.below(10))) : random_mixture(random);
    for (const auto& [name, decompose] : kMethods)
      ASSERT_TRUE(is_valid(graph, decompose(graph))) << name << trial;
    const int least = decomposition::mdof(graph, decomposition::decompose_by_sequence(graph));
    ASSERT_LE(decomposition::mdof(graph, decomposition::decompose_by_ctree(graph)), least) << trial;
    ASSERT_LE(decomposition::mdof(graph, decomposition::decompose_by_reduction(graph)), least) << trial;
  }
}

}  // namespace
}  // namespace gcs::test
