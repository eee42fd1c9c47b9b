#include <gmock/gmock.h>

#include <span>
#include <string>

#include "compiler/decomposition/completions.h"
#include "tests/decomposition/weighted_graphs.h"

namespace gcs::test {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::Field;
using testing::IsEmpty;
using testing::Optional;
using testing::SizeIs;

/// In the order sequence, tree, ctree, dtree, connectivity, reduction.
std::vector<int> mdofs(const graph::WeightedGraph& graph) {
  std::vector<int> all;
  for (const auto& [name, decompose] : kMethods) {
    const decomposition::ClusterTree tree = decompose(graph);
    EXPECT_TRUE(is_valid(graph, tree)) << name;
    all.push_back(decomposition::mdof(graph, tree));
  }
  return all;
}

/// The primitives of each cluster but the root, as a word.
std::set<std::string> clusters_of(const graph::WeightedGraph& graph, const decomposition::ClusterTree& tree) {
  std::vector<std::set<graph::Vertex>> sets = primitives_of(graph, tree);
  sets.pop_back();
  std::set<std::string> words;
  for (const std::set<graph::Vertex>& set : sets) {
    std::string word;
    for (const graph::Vertex vertex : set) word += static_cast<char>('a' + vertex);
    words.insert(word);
  }
  return words;
}

TEST(Papers, AQuadrilateralWithAnAngleBetweenOppositeSidesNeedsSixUnknowns) {
  // The corners are a to d, and the sides e to h.
  const graph::WeightedGraph graph = in_plane(8, "ab bc cd ad ae be bf cf cg dg dh ah fh");
  EXPECT_THAT(mdofs(graph), Each(6));
}

TEST(Papers, K33DoesNotDecompose) {
  const graph::WeightedGraph graph = in_plane(6, "ad ae af bd be bf cd ce cf");
  EXPECT_THAT(mdofs(graph), Each(8));
  for (const auto& [name, decompose] : kMethods) EXPECT_THAT(decompose(graph), SizeIs(1)) << name;
}

TEST(Papers, OnlyReductionTakesTheTrianglesOutOfAPrism) {
  const graph::WeightedGraph graph = in_plane(6, "ab bc ac de ef df ad be cf");
  EXPECT_THAT(clusters_of(graph, decomposition::decompose_by_reduction(graph)), ElementsAre("abc", "def"));
  EXPECT_THAT(decomposition::decompose_by_tree(graph), SizeIs(1));
  EXPECT_THAT(decomposition::decompose_by_ctree(graph), SizeIs(1));
  EXPECT_THAT(decomposition::decompose_by_connectivity(graph), SizeIs(1));
}

TEST(Papers, ATripletCutsTwoTrianglesOffAPrism) {
  const graph::WeightedGraph graph = in_plane(7, "ab ac ag bg cg de ef df be cd fg");
  EXPECT_THAT(clusters_of(graph, decomposition::decompose_by_connectivity(graph)), testing::Contains("abcg"));
  EXPECT_THAT(clusters_of(graph, decomposition::decompose_by_ctree(graph)), ElementsAre("abcg"));
  EXPECT_THAT(decomposition::decompose_by_tree(graph), SizeIs(1));
  EXPECT_THAT(mdofs(graph), Each(6));
}

TEST(Papers, HalvesThatShareTwoLinesAreClustersUnlessTheLinesAreParallel) {
  // The lines are a and b.
  graph::WeightedGraph graph = in_plane(8, "ab cd de ce bc ad ae fg gh fh bf ag ah");
  const auto has_half = [&](const decomposition::ClusterTree& tree) {
    const std::set<std::string> clusters = clusters_of(graph, tree);
    return clusters.contains("abcde") || clusters.contains("abfgh");
  };
  for (const auto& [name, decompose] : std::span(kMethods).subspan(1))
    EXPECT_TRUE(has_half(decompose(graph))) << name;

  graph.fixes = [](llvm::ArrayRef<graph::Vertex> vertices) {
    return vertices.size() > 1 && vertices.back() > 1;
  };
  for (const auto& [name, decompose] : kMethods) {
    EXPECT_TRUE(is_valid(graph, decompose(graph))) << name;
    EXPECT_FALSE(has_half(decompose(graph))) << name;
  }
}

TEST(Papers, InSpaceACtreeBuildsPointByPointWhereASequenceNeedsNineUnknowns) {
  const graph::WeightedGraph graph =
      in_space(9, "ab ac bc ad bd cd be ce de cf df ef ag bg ah bh gh gi hi ai fi");
  EXPECT_THAT(mdofs(graph), ElementsAre(9, 9, 3, 3, 3, 3));
  EXPECT_THAT(clusters_of(graph, decomposition::decompose_by_ctree(graph)), ElementsAre("abcdef"));
}

TEST(Papers, ABipyramidSplitsAtItsWaist) {
  const graph::WeightedGraph graph = in_space(5, "bc cd bd ab ac ad be ce de");
  EXPECT_THAT(clusters_of(graph, decomposition::decompose_by_connectivity(graph)), testing::Contains("abcd"));
  EXPECT_THAT(mdofs(graph), Each(3));
}

TEST(Papers, TwoOctahedraSplitAtTheirCommonFace) {
  const graph::WeightedGraph graph =
      in_space(9, "ab bc ac de ef df ad ae be bf cf cd gh hi gi ag ah bh bi ci cg");
  EXPECT_THAT(decomposition::decompose_by_connectivity(graph), SizeIs(2));
  EXPECT_THAT(mdofs(graph), Each(9));
}

TEST(Papers, TheHalvesOfADoubleBananaAreNoClusters) {
  const graph::WeightedGraph graph = in_space(8, "cd de ce ac ad ae bc bd be fg gh fh af ag ah bf bg bh");
  for (const auto& [name, decompose] : kMethods) {
    const decomposition::ClusterTree tree = decompose(graph);
    EXPECT_TRUE(is_valid(graph, tree)) << name;
    EXPECT_THAT(clusters_of(graph, tree), Each(testing::Not(testing::AnyOf("abcde", "abfgh")))) << name;
  }
}

TEST(Papers, ThreeTriosOfBodiesReduceToTwoBodiesAtATime) {
  const graph::WeightedGraph graph =
      with_edges(primitives(std::vector(9, 6), 6), "ab bc ac de ef df gh hi gi ad eg bh", 4);
  EXPECT_THAT(clusters_of(graph, decomposition::decompose_by_reduction(graph)),
              ElementsAre("abc", "def", "ghi"));
  EXPECT_EQ(decomposition::mdof(graph, decomposition::decompose_by_sequence(graph)), 36);
  EXPECT_EQ(decomposition::mdof(graph, decomposition::decompose_by_reduction(graph)), 12);
}

TEST(Papers, FreeCompletionAddsFourEdgesToTheExampleAndNoneToACube) {
  graph::WeightedGraph graph = in_plane(7, "ab ac bc bd cf df ef");
  const auto leaves = decomposition::complete_by_tree(graph);
  ASSERT_THAT(leaves, Optional(SizeIs(4)));
  for (const auto& [a, b, weight] : *leaves) graph.edges.push_back({{a, b}, weight});
  EXPECT_TRUE(has_only_triangles(decomposition::decompose_by_tree(graph)));
  EXPECT_THAT(decomposition::complete_by_tree(graph), Optional(IsEmpty()));
  EXPECT_EQ(decomposition::complete_by_tree(in_plane(8, "ab bc cd ad ef fg gh eh ae bf cg dh")),
            std::nullopt);
}

TEST(MissingLeaves, AreNoneIfAnEdgeIsDoubled) {
  EXPECT_EQ(decomposition::complete_by_tree(in_plane(4, "ab ab bc cd")), std::nullopt);
}

TEST(Weights, ASequenceStartsFromTheWorldAndWhatIsKnownCostsNothing) {
  // The world is a, and b to d are known. A triangle stands on three legs.
  const graph::WeightedGraph known = with_edges(primitives({3, 2, 2, 2, 2, 2, 2}), "abcd", 6);
  const graph::WeightedGraph graph = with_edges(known, "ef fg eg be cf dg");
  EXPECT_THAT(decomposition::decompose_by_sequence(graph).back().base, ElementsAre(0));
  EXPECT_THAT(mdofs(graph), Each(6));
  EXPECT_THAT(mdofs(known), Each(0));
  EXPECT_THAT(decomposition::complete_by_tree(with_edges(known, "be ef fg")), Optional(SizeIs(3)));
}

TEST(Weights, ACircleThroughThreePointsIsOneStepAndAKnownRadiusIsNone) {
  // The centre is d and the radius e.
  const graph::WeightedGraph triangle = with_edges(primitives({2, 2, 2, 2, 1}), "ab bc ac");
  EXPECT_THAT(mdofs(with_edges(triangle, "ade bde cde")), Each(3));
  EXPECT_THAT(mdofs(with_edges(triangle, "ade bde e")), Each(2));
}

TEST(Weights, AGraphWithNothingSmallAndRigidHasNoBase) {
  const graph::WeightedGraph graph = in_plane(4, "abcd abcd abcd abcd abcd");
  for (const auto& [name, decompose] : kMethods)
    EXPECT_THAT(decompose(graph), ElementsAre(Field(&decomposition::Cluster::base, IsEmpty()))) << name;
  EXPECT_THAT(mdofs(graph), Each(5));
}

TEST(Bases, OfEqualMeritGoToTheHeaviestChild) {
  // Three strips, hinged at a, b and c.
  const graph::WeightedGraph graph = in_plane(10, "ad ae de bd be bf bg fg cf cg ah ai hi hj ij cj ci");
  const decomposition::ClusterTree tree = decomposition::decompose_by_ctree(graph);
  EXPECT_THAT(clusters_of(graph, tree), ElementsAre("abde", "achij", "bcfg"));
  EXPECT_THAT(tree.back().base, ElementsAre(0, 2));
}

/// A triangle whose sides are graphs of the same kind, each hung by any two of its points.
BarGraph random_triangles(Random& random, std::uint32_t points) {
  if (points == 2) return {};
  BarGraph whole{3, {}};
  std::uint32_t inner = points - 3;
  for (std::uint32_t side = 0; side < 3; ++side) {
    const std::uint32_t share = side == 2 ? inner : random.below(inner + 1);
    inner -= share;
    const BarGraph set = shuffled(random, random_triangles(random, share + 2));
    const auto name = [&](std::uint32_t point) {
      return point < 2 ? (side + point) % 3 : whole.points + point - 2;
    };
    for (const auto& [a, b] : set.bars)
      whole.bars.push_back({std::min(name(a), name(b)), std::max(name(a), name(b))});
    whole.points += share;
  }
  return whole;
}

TEST(LargeGraphs, OfNestedTrianglesDecomposeToTheEnd) {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const graph::WeightedGraph graph = weighted(random_triangles(random, 20 + random.below(200)));
    ASSERT_TRUE(has_only_triangles(decomposition::decompose_by_tree(graph))) << trial;
    ASSERT_TRUE(has_only_triangles(decomposition::decompose_by_connectivity(graph))) << trial;
    ASSERT_TRUE(has_only_triangles(decomposition::decompose_by_reduction(graph))) << trial;
    ASSERT_EQ(decomposition::mdof(graph, decomposition::decompose_by_ctree(graph)), 2) << trial;
  }
}

TEST(LargeGraphs, AStripFitsInTheBudget) {
  BarGraph strip;
  for (; strip.points < 10000; ++strip.points)
    strip.bars.insert(strip.bars.end(), {{strip.points - 2, strip.points}, {strip.points - 1, strip.points}});
  Random random(2);
  const graph::WeightedGraph graph = weighted(shuffled(random, strip));
  std::vector<std::size_t> sizes;
  for (const auto& [name, decompose] : kMethods) {
    const decomposition::ClusterTree tree = decompose(graph);
    EXPECT_TRUE(is_tree(graph, tree)) << name;
    EXPECT_EQ(decomposition::mdof(graph, tree), 2) << name;
    sizes.push_back(tree.size());
  }
  EXPECT_THAT(sizes, ElementsAre(1, 9998, 1, 1, 9998, 9998));
}

TEST(LargeGraphs, ARingIsCompleted) {
  BarGraph ring{10000, {{0, 9999}}};
  for (std::uint32_t point = 1; point < ring.points; ++point) ring.bars.push_back({point - 1, point});
  EXPECT_THAT(decomposition::complete_by_tree(weighted(ring)), Optional(SizeIs(9997)));
}

TEST(LargeGraphs, ThatOutlastTheBudgetStillHaveValidTreesAndBases) {
  Random random(3);
  const graph::WeightedGraph graph = weighted(random_laman_graph(random, 500, 0.9));
  for (const auto& [name, decompose] : kMethods) {
    const decomposition::ClusterTree tree = decompose(graph);
    EXPECT_TRUE(is_valid(graph, tree)) << name;
    EXPECT_THAT(tree, Each(Field(&decomposition::Cluster::base, testing::Not(IsEmpty())))) << name;
  }
}

}  // namespace
}  // namespace gcs::test
