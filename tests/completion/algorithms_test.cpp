#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/completion/additions.h"
#include "compiler/completion/holding_order.h"
#include "compiler/completion/suggestions/neighbours.h"
#include "compiler/graph/mobility.h"
#include "solver/number_text.h"
#include "tests/random.h"

namespace gcs::test {
namespace {

TEST(Neighbours, AreThoseThatAFullScanFinds) {
  Random random(1);
  std::vector<Vec3> points(300);
  for (auto& point : points) point = {random.between(0, 100), random.between(0, 5), random.between(0, 20)};
  const auto found = completion::nearest_neighbours(points, 5);
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    std::vector<std::uint32_t> all(points.size());
    std::iota(all.begin(), all.end(), 0);
    std::ranges::sort(all, {}, [&](std::uint32_t j) {
      return std::hypot(points[i][0] - points[j][0], points[i][1] - points[j][1],
                        points[i][2] - points[j][2]);
    });
    EXPECT_THAT(found[i], testing::ElementsAreArray(all.begin() + 1, all.begin() + 6));
  }
}

TEST(Mobility, LeavesNothingOfARowThatFollows) {
  const std::vector<graph::Mobility::Row> equations{{{0, 1}, {1, -1}}, {{1, 1}, {2, -1}}};
  graph::Mobility mobility(equations, 4);
  EXPECT_TRUE(mobility.reduce({{0, 1}, {2, -1}}, 100).value().row.empty());
  const graph::Mobility::Row tie{{0, 1}, {3, -1}};
  mobility.add(mobility.reduce(tie, 100).value().row);
  EXPECT_TRUE(mobility.reduce({{2, 1}, {3, -1}}, 100).value().row.empty());
  EXPECT_FALSE(mobility.reduce({{3, 1}}, 100).value().row.empty());
  mobility.remove_last();
  EXPECT_FALSE(mobility.reduce(tie, 100).value().row.empty());
}

TEST(Mobility, GivesUpFarFromWhatIsStillButNotNearIt) {
  constexpr std::uint32_t kCount = 200;
  std::vector<graph::Mobility::Row> chain;
  for (std::uint32_t i = 1; i < kCount; ++i) chain.push_back({{i - 1, 1}, {i, -1}});
  std::vector<std::uint32_t> ranks(kCount);
  std::iota(ranks.begin(), ranks.end(), 0);
  const graph::Mobility mobility(chain, kCount, ranks);
  EXPECT_FALSE(mobility.reduce({{kCount - 1, 1}}, 20));
  EXPECT_EQ(mobility.reduce({{3, 1}}, 20).value().row.size(), 1U);
}

TEST(HoldingOrder, TakesWhatEquationsTieFirstUnlessItIsStranded) {
  const EntityId a(0);
  const EntityId b(1);
  const EntityId c(2);
  const Store<EntityId, int> freedom(3, 2);
  const std::vector<completion::Tie> equations{{b}, {c}};
  const std::vector<completion::Tie> neighbours{{a}, {a}, {c}, {c}};
  EXPECT_THAT(completion::holding_order(freedom, equations, neighbours), testing::ElementsAre(c, a, b));
}

TEST(Addition, IsRoundedToTheFewestDigits) {
  const auto rounded = [](double value, double scale, double tolerance) {
    completion::Addition addition{.measured = value, .scale = scale};
    addition.round(tolerance);
    return exact_text(*addition.rounded);
  };
  EXPECT_EQ(rounded(39.83, 100, 1e-2), "40");
  EXPECT_EQ(rounded(12.371, 100, 1e-2), "12.4");
  EXPECT_EQ(rounded(12.371, 100, 1e-4), "12.37");
  EXPECT_EQ(rounded(5000.26, 10, 1e-2), "5000.3");
  EXPECT_EQ(rounded(-1e-9, 10, 1e-2), "0");
}

}  // namespace
}  // namespace gcs::test
