#include "compiler/decomposition/completions.h"

#include <gmock/gmock.h>

#include "tests/decomposition/brute_force.h"

namespace gcs::test {
namespace {

using decomposition::Joins;
using testing::SizeIs;

int best_mdof(const graph::WeightedGraph& graph) {
  return decomposition::mdof(graph, decomposition::decompose_by_reduction(graph));
}

int weight_of(const Joins& joins) {
  int weight = 0;
  for (const decomposition::Join& join : joins) weight += join.weight;
  return weight;
}

// The paper's drawings are lost from our copy, so these are the graphs that its text describes.
TEST(DTree, Figure7IsBuiltPointByPointWhereOtherJoinsLeaveTwoRigidPartsToAssemble) {
  // The base is abg, and c to f are the paper's p1 to p4.
  const graph::WeightedGraph graph = in_plane(7, "ab ag bg ac cd de ef cf df");
  const Joins joins = decomposition::complete_by_dtree(graph);
  ASSERT_THAT(joins, SizeIs(2));
  const graph::WeightedGraph completed = decomposition::with_joins(graph, joins);
  EXPECT_EQ(decomposition::mdof(completed, decomposition::decompose_by_sequence(completed)), 2);
  const graph::WeightedGraph otherwise = with_edges(graph, "bd eg");
  EXPECT_GT(decomposition::mdof(otherwise, decomposition::decompose_by_sequence(otherwise)), 2);
}

TEST(DTree, Figure10GetsOneConstraintForEachLobeAndIsExplicit) {
  // Three lobes of five points each, between the hinges a, b and c.
  const graph::WeightedGraph graph = in_plane(
      18, "ad de df ef eg fg fh gh ah gb bi ij ik jk jl kl km lm bm lc cn no np op oq pq pr qr cr qa");
  const Joins joins = decomposition::complete_by_dtree(graph);
  ASSERT_THAT(joins, SizeIs(3));
  const graph::WeightedGraph completed = decomposition::with_joins(graph, joins);
  EXPECT_EQ(decomposition::mdof(completed, decomposition::decompose_by_dtree(completed)), 2);
  EXPECT_GT(decomposition::mdof(completed, decomposition::decompose_by_sequence(completed)), 2);
}

TEST(DTree, Figure12IsTriconnectedAndLeavesFourPointsToSolveTogether) {
  const graph::WeightedGraph graph = in_plane(8, "ab bc cd ad ef fg gh eh ae bf cg dh");
  EXPECT_EQ(decomposition::complete_by_tree(graph), std::nullopt);
  const Joins joins = decomposition::complete_by_dtree(graph);
  ASSERT_THAT(joins, SizeIs(1));
  EXPECT_EQ(best_mdof(decomposition::with_joins(graph, joins)), 8);
}

TEST(DTree, JoinsTwoLinesOnlyIfNoAngleBetweenThemIsKnown) {
  // a to c are lines, with two angles. A third would close a cycle.
  const graph::WeightedGraph graph = in_plane(4, "ab bc ad bd");
  const decomposition::JoinRules rules{.is_line = [](graph::Vertex vertex) { return vertex < 3; }};
  for (const auto complete : {decomposition::complete_by_dtree, decomposition::complete_by_reduction})
    EXPECT_THAT(complete(graph, rules), testing::ElementsAre(decomposition::Join{2, 3}));
}

TEST(Completions, OfPointsInThePlaneAreMinimallyRigid) {
  Random random(1);
  for (int round = 0; round < 300; ++round) {
    BarGraph bars = shuffled(random, random_laman_graph(random, 3 + random.below(8), random.between(0, 1)));
    bars.bars.resize(random.below(bars.bars.size() + 1));
    for (const auto complete : {decomposition::complete_by_dtree, decomposition::complete_by_reduction}) {
      std::vector<Mask> masks = masks_of(bars);
      for (const auto& [a, b, weight] : complete(weighted(bars), {}))
        masks.insert(masks.end(), weight, mask_of(std::array{a, b}));
      ASSERT_EQ(masks.size(), (2 * bars.points) - 3) << testing::PrintToString(bars.bars);
      for (Mask points = 3; points < 1U << bars.points; ++points)
        ASSERT_TRUE(std::has_single_bit(points) || deficit_of(masks, points) >= 0)
            << testing::PrintToString(bars.bars);
    }
  }
}

/// Rigid clusters of 2 to `order` earlier ones are made until one is left, so that is at least the graph's
/// order.
graph::WeightedGraph assembly_of_order(Random& random, std::uint32_t bodies, std::uint32_t order) {
  graph::WeightedGraph graph = primitives(std::vector(bodies, 6), 6);
  std::vector<graph::Vertices> clusters(bodies);
  for (graph::Vertex body = 0; body < bodies; ++body) clusters[body] = {body};
  while (clusters.size() > 1) {
    const std::uint32_t count = std::min<std::uint32_t>(2 + random.below(order - 1), clusters.size());
    for (std::size_t i = 0; i < count; ++i)
      std::swap(clusters[i], clusters[i + random.below(clusters.size() - i)]);
    // Six spanning trees make it rigid. Each leaves out one side of a ring, so that no smaller part is.
    for (std::uint32_t tree = 0; tree < 6; ++tree) {
      for (std::uint32_t side = 0; side < count; ++side) {
        if (side == tree % count) continue;
        const graph::Vertices& from = clusters[side];
        const graph::Vertices& to = clusters[(side + 1) % count];
        const graph::Vertex a = from[random.below(from.size())];
        const graph::Vertex b = to[random.below(to.size())];
        graph.edges.push_back({{std::min(a, b), std::max(a, b)}});
      }
    }
    for (std::size_t i = 1; i < count; ++i) clusters[0].append(clusters[i]);
    clusters.erase(clusters.begin() + 1, clusters.begin() + count);
  }
  return graph;
}

/// The most nodes in a cluster of its reduction, where a node is a body or an earlier cluster.
std::size_t order_of(const graph::WeightedGraph& graph) {
  const decomposition::ClusterTree tree = decomposition::decompose_by_reduction(graph);
  const std::vector<std::set<graph::Vertex>> sets = primitives_of(graph, tree);
  std::size_t order = 0;
  for (std::size_t id = 0; id < tree.size(); ++id) {
    std::set<graph::Vertex> own = sets[id];
    for (const std::uint32_t child : tree[id].children)
      std::erase_if(own, [&](graph::Vertex body) { return sets[child].contains(body); });
    order = std::max(order, own.size() + tree[id].children.size());
  }
  return order;
}

// Theorem 11 of Li, Hu and Sun. It is held to the order of the assembly before it lost its edges, which is
// stricter than the theorem where the loss leaves a larger pseudo-cluster.
TEST(Reduction, CompletesAnAssemblyToAtMostFiveTimesItsOrder) {
  Random random(1);
  for (int round = 0; round < 150; ++round) {
    const std::uint32_t order = 2 + random.below(3);
    graph::WeightedGraph graph = assembly_of_order(random, (5 * order) + 5 + random.below(25), order);
    const auto needed = std::ssize(graph.edges);
    ASSERT_LE(order_of(graph), order) << round;
    const double share = random.between(0.01, 0.5);
    std::erase_if(graph.edges, [&](const auto&) { return random.chance(share); });
    const Joins joins = decomposition::complete_by_reduction(graph);
    ASSERT_EQ(std::ssize(graph.edges) + weight_of(joins), needed) << round;
    EXPECT_LE(order_of(decomposition::with_joins(graph, joins)), 5 * order) << round;
  }
}

}  // namespace
}  // namespace gcs::test
