// A figure with loops and shapes is the same as its twin, which this test writes out by itself.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>

#include "compiler/compiler.h"
#include "solver/number_text.h"
#include "solver/runner.h"
#include "tests/random.h"

namespace gcs::test {
namespace {

std::string with(std::string text, const std::map<std::string, std::string>& words) {
  for (const auto& [from, to] : words) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
      text.replace(at, from.size(), to);
  }
  return text;
}

std::string flat(const std::string& name) {
  return with(name, {{"[", "_"}, {",", "_"}, {"]", ""}, {".", "_"}});
}

/// Rows of triangles, each standing on two of the row below. A triangle has beads on one side, and each bead
/// is an instance too.
struct Twins {
  explicit Twins(Random& random)
      : bays(2 + static_cast<int>(random.below(3))),
        rows(1 + static_cast<int>(random.below(2))),
        beads(static_cast<int>(random.below(3))),
        rise(random.between(4, 9) * (random.chance(0.3) ? -1 : 1)),
        side(random.chance(0.1) ? 3 : random.between(9, 12)) {
    constraints = {"length($left) = $size"};
    if (random.chance(0.8))
      constraints.emplace_back(random.chance(0.5) ? "distance($R, $top) = $size + 1"
                                                  : "angle($R, $L, $top) = 50");
    if (random.chance(0.15))
      constraints.emplace_back(random.chance(0.5) ? "distance($L, $top) = $size"
                                                  : "distance($L, $top) = 2 * $size");
    if (random.chance(0.15)) constraints.emplace_back("y($top) <= 9");
  }

  std::string rolled() const {
    std::string text = "param bays = " + std::to_string(bays) + "\nparam side = " + exact_text(side) + R"(
shape bead(point L, segment rail, along) { point at near (along, 0) from L; on(at, rail); distance(L, at) = along }
shape gable(point L, point R, size) {
  point top near (distance(L, R) / 2, RISE) from L toward R
  segment left(L, top)
  for k in range(1, BEADS + 1) { bead b[k](L, left, k * size / 4) }
)";
    for (const std::string& constraint : constraints) text += with(constraint, {{"$", ""}}) + '\n';
    return with(
        text + R"(}
for i in range(bays + 1) { point N[i] = (10 * i + i * i % 3, floor(i / 2)) }
for i in range(bays) { gable g[0, i](N[i], N[i + 1], side) }
for j in range(1, ROWS) { for i in range(bays - j) { gable g[j, i](g[j - 1, i].top, g[j - 1, i + 1].top, side + j) } }
)",
        {{"RISE", exact_text(rise)}, {"BEADS", std::to_string(beads)}, {"ROWS", std::to_string(rows)}});
  }

  std::string unrolled() const {
    std::string text = "param side = " + exact_text(side) + '\n';
    std::vector<std::pair<std::string, Vec3>> below;
    const auto point = [&](const std::string& name, const char* how, const Vec3& at) {
      text += "point " + name + how + '(' + exact_text(at.x) + ", " + exact_text(at.y) + ")\n";
      return std::pair(name, at);
    };
    for (int i = 0; i <= bays; ++i)
      below.push_back(
          point("N_" + std::to_string(i), " = ", {(10.0 * i) + (i * i % 3), std::floor(i / 2.0)}));
    for (int j = 0; j < rows; ++j) {
      for (std::size_t i = 0; i + 1 < below.size(); ++i) {
        const std::string own = "g_" + std::to_string(j) + '_' + std::to_string(i) + '_';
        const auto [left, from] = below[i];
        const Vec3 way = below[i + 1].second - from;
        below[i] =
            point(own + "top", " near ", from + (0.5 * way) + (rise * normalized(Vec3{-way.y, way.x})));
        const std::map<std::string, std::string> words{{"$L", left},
                                                       {"$R", below[i + 1].first},
                                                       {"$top", own + "top"},
                                                       {"$left", own + "left"},
                                                       {"$size", "(side + " + std::to_string(j) + ')'}};
        text += with("segment $left($L, $top)\n", words);
        for (int k = 1; k <= beads; ++k) {
          const std::string at =
              point(own + "b_" + std::to_string(k) + "_at", " near ", from + Vec3{k * (side + j) / 4, 0})
                  .first;
          text += with(with("on(AT, $left); distance($L, AT) = K * $size / 4\n",
                            {{"AT", at}, {"K", std::to_string(k)}}),
                       words);
        }
        for (const std::string& constraint : constraints) text += with(constraint, words) + '\n';
      }
      below.pop_back();
    }
    return text;
  }

  int bays;
  int rows;
  int beads;
  double rise;
  double side;
  std::vector<std::string> constraints;
};

void expect_same_figure(const Plan& rolled, const Plan& unrolled, double side) {
  Runner first(rolled);
  Runner second(unrolled);
  first.set(rolled.find_param("side").value(), side);
  second.set(unrolled.find_param("side").value(), side);
  const bool solved = first.run();
  ASSERT_EQ(solved, second.run()) << side;
  ASSERT_EQ(rolled.entities.size(), unrolled.entities.size());
  for (std::size_t i = 0; solved && i < rolled.entities.size(); ++i) {
    const Shape twin = second.shape(unrolled.find_entity(flat(rolled.entities[i].name)).value());
    for (std::size_t axis = 0; axis < 2; ++axis)
      EXPECT_NEAR(first.shape(i).at[axis], twin.at[axis], 1e-6) << rolled.entities[i].name;
  }
}

TEST(LoopsAndShapes, GiveTheVerdictAndTheSolutionOfTheirUnrolledTwin) {
  Random random(14);
  std::set<compiler::Status> seen;
  for (int round = 0; round < 120 && !HasFailure(); ++round) {
    const Twins twins(random);
    SCOPED_TRACE(twins.rolled() + "\n" + twins.unrolled());
    const compiler::Compilation rolled =
        compiler::compile(Source("a.gcs", twins.rolled()), {.wants_fixes = false});
    const compiler::Compilation unrolled =
        compiler::compile(Source("b.gcs", twins.unrolled()), {.wants_fixes = false});
    seen.insert(rolled.status);
    ASSERT_EQ(rolled.status, unrolled.status);
    ASSERT_EQ(rolled.dof, unrolled.dof);
    ASSERT_EQ(rolled.plan.has_value(), unrolled.plan.has_value());
    if (!rolled.plan) continue;
    for (const double factor : {1.0, 1.3, 0.3})
      expect_same_figure(*rolled.plan, *unrolled.plan, factor * twins.side);
  }
  using enum compiler::Status;
  EXPECT_EQ(seen, (std::set{Conflict, Unsolvable, Redundant, Under, Well}));
}

}  // namespace
}  // namespace gcs::test
