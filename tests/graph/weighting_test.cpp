#include "compiler/graph/weighting.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <bitset>

#include "tests/random.h"

namespace gcs {
namespace {

using Sets = std::vector<std::vector<std::uint32_t>>;

constexpr std::uint32_t kMost = 8;
using Subset = std::bitset<kMost>;

graph::Incidences random_incidences(test::Random& random, std::uint32_t variables) {
  graph::Incidences incidences(random.below(kMost + 1));
  const double density = random.between(0.1, 0.5);
  for (auto& equation : incidences) {
    for (std::uint32_t variable = 0; variable < variables; ++variable) {
      if (random.chance(density)) equation.push_back(variable);
    }
  }
  return incidences;
}

/// By Hall's theorem, as many equations stay unmatched as any subset has more of them than variables.
std::size_t least_unmatched(const graph::Incidences& incidences) {
  std::size_t worst = 0;
  for (unsigned bits = 0; bits < 1U << incidences.size(); ++bits) {
    const Subset equations(bits);
    Subset variables;
    for (std::size_t i = 0; i < incidences.size(); ++i) {
      for (const std::uint32_t variable : incidences[i])
        variables[variable] = variables[variable] || equations[i];
    }
    worst = std::max(worst, equations.count() - std::min(equations.count(), variables.count()));
  }
  return worst;
}

/// For each equation, those that it needs, directly or not.
std::vector<Subset> needs(const graph::Incidences& incidences, const graph::Weighting& weighting) {
  std::vector<Subset> needed(incidences.size());
  for (std::size_t i = 0; i < incidences.size(); ++i) {
    for (const std::uint32_t variable : incidences[i]) {
      if (weighting.equation_of[variable] != graph::kUnmatched)
        needed[i].set(weighting.equation_of[variable]);
    }
  }
  for (std::size_t through = 0; through < needed.size(); ++through) {
    for (Subset& set : needed) {
      if (set[through]) set |= needed[through];
    }
  }
  return needed;
}

TEST(Weighting, AnEarlierEquationGivesWay) {
  const graph::Weighting weighting = graph::maximal_weighting({{0, 1}, {1, 2}, {0}}, 3);
  EXPECT_EQ(weighting.variable_of, (std::vector<std::uint32_t>{1, 2, 0}));
  EXPECT_TRUE(weighting.perfect());
}

TEST(Weighting, TheLatestEquationIsTheRedundantOne) {
  const graph::Weighting weighting = graph::maximal_weighting({{0}, {0}}, 2);
  EXPECT_EQ(weighting.variable_of, (std::vector<std::uint32_t>{0, graph::kUnmatched}));
  EXPECT_FALSE(weighting.perfect());
  EXPECT_FALSE(graph::maximal_weighting({{0}}, 2).perfect());
}

TEST(Weighting, IsAMatchingAsLargeAsAny) {
  test::Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    SCOPED_TRACE(trial);
    const std::uint32_t variables = random.below(kMost + 1);
    const graph::Incidences incidences = random_incidences(random, variables);
    const graph::Weighting weighting = graph::maximal_weighting(incidences, variables);
    const std::size_t unmatched = least_unmatched(incidences);
    ASSERT_EQ(std::ranges::count(weighting.variable_of, graph::kUnmatched), unmatched);
    ASSERT_EQ(std::ranges::count(weighting.equation_of, graph::kUnmatched),
              variables + unmatched - incidences.size());
    for (std::uint32_t equation = 0; equation < incidences.size(); ++equation) {
      const std::uint32_t variable = weighting.variable_of[equation];
      if (variable == graph::kUnmatched) continue;
      ASSERT_EQ(weighting.equation_of[variable], equation);
      ASSERT_EQ(std::ranges::count(incidences[equation], variable), 1);
    }
  }
}

TEST(ResidualSets, JoinExactlyTheEquationsThatNeedEachOtherAndComeAfterWhatTheyNeed) {
  test::Random random(2);
  for (int trial = 0; trial < 2000; ++trial) {
    SCOPED_TRACE(trial);
    const std::uint32_t variables = random.below(kMost + 1);
    const graph::Incidences incidences = random_incidences(random, variables);
    const graph::Weighting weighting = graph::maximal_weighting(incidences, variables);
    const std::vector<Subset> needed = needs(incidences, weighting);
    Subset solved;
    for (const auto& set : graph::residual_sets(incidences, weighting)) {
      Subset members;
      for (const std::uint32_t equation : set) members.set(equation);
      ASSERT_EQ(members.count(), set.size());
      for (const std::uint32_t equation : set) ASSERT_EQ(needed[equation] & ~solved, members);
      solved |= members;
    }
    for (std::size_t i = 0; i < incidences.size(); ++i)
      ASSERT_EQ(solved[i], weighting.variable_of[i] != graph::kUnmatched);
  }
}

TEST(ResidualSets, ALongChainNeedsNoDeepStack) {
  constexpr std::uint32_t kLength = 300000;
  graph::Incidences incidences;
  for (std::uint32_t i = 0; i + 1 < kLength; ++i) incidences.push_back({i + 1, i});
  // This one shifts every earlier match.
  incidences.push_back({kLength - 1});
  const Sets sets = graph::residual_sets(incidences, graph::maximal_weighting(incidences, kLength));
  ASSERT_EQ(sets.size(), kLength);
  EXPECT_EQ(sets.front().front(), kLength - 1);
  EXPECT_EQ(sets.back().front(), 0U);
}

}  // namespace
}  // namespace gcs
