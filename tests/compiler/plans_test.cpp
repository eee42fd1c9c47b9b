// What holds of the plans of bar frameworks: how simple they are, and that they keep to one solution.
#include <gtest/gtest.h>

#include <complex>
#include <sstream>

#include "compiler/compiler.h"
#include "compiler/solutions.h"
#include "solver/runner.h"
#include "tests/decomposition/brute_force.h"

namespace gcs::test {
namespace {

using Place = std::complex<double>;
using Places = std::vector<Place>;

/// The figures are about 100 across.
constexpr double kSlack = 1e-6;
constexpr double kShake = 0.02;

/// The least that a row of the Jacobian stands out from those before it. It is 0 where two solutions merge.
double firmness(const BarGraph& graph, const Places& places) {
  std::vector<std::vector<double>> rows;
  for (const auto& [a, b] : graph.bars) {
    const Place way = (places[b] - places[a]) / std::abs(places[b] - places[a]);
    std::vector<double>& row = rows.emplace_back(2 * places.size());
    for (const auto& [point, sign] : {std::pair<std::size_t, double>(a, -1), {b, 1}}) {
      row[2 * point] = sign * way.real();
      row[(2 * point) + 1] = sign * way.imag();
    }
  }
  double least = HUGE_VAL;
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    const auto dot = [&](const auto& other) {
      return std::inner_product(row->begin(), row->end(), other.begin(), 0.0);
    };
    least = std::min(least, std::sqrt(dot(*row)));
    for (auto later = row + 1; later != rows.end(); ++later) {
      const double share = dot(*later) / dot(*row);
      for (std::size_t i = 0; i < row->size(); ++i) (*later)[i] -= share * (*row)[i];
    }
  }
  return least;
}

/// Whether a sketch that is a little off still shows this solution and no other.
bool is_plain(const BarGraph& graph, const Places& places) {
  for (std::size_t a = 0; a < places.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if (std::abs(places[a] - places[b]) < 10) return false;
    }
  }
  return firmness(graph, places) > 0.15;
}

Place random_place(Random& random, double reach) {
  return {random.between(-reach, reach), random.between(-reach, reach)};
}

Places plain_places(const BarGraph& graph, Random& random) {
  Places places(graph.points);
  do {
    for (Place& place : places) place = random_place(random, 50);
  } while (!is_plain(graph, places));
  return places;
}

double length_of(const Places& places, const BarGraph::Bar& bar) {
  return std::abs(places[bar[0]] - places[bar[1]]);
}

/// Entity i is point i, and param i is the length of bar i.
Source source_of(const BarGraph& graph, const Places& places, Random& random) {
  std::ostringstream text;
  text.precision(17);
  for (std::size_t i = 0; i < places.size(); ++i)
    text << "point P" << i << " near " << places[i] + random_place(random, kShake) << '\n';
  for (std::size_t i = 0; i < graph.bars.size(); ++i) {
    text << "param d" << i << " = " << length_of(places, graph.bars[i]) << '\n';
    text << "distance(P" << graph.bars[i][0] << ", P" << graph.bars[i][1] << ") = d" << i << '\n';
  }
  return {"bars.gcs", text.str()};
}

Places places_of(const Plan& plan, const Runner& runner) {
  Places places(plan.entities.size());
  for (std::size_t i = 0; i < places.size(); ++i) places[i] = {runner.shape(i).at[0], runner.shape(i).at[1]};
  return places;
}

/// The farthest that a point lies from its counterpart.
double gap(const Places& a, const Places& b) {
  double most = 0;
  for (std::size_t i = 0; i < a.size(); ++i) most = std::max(most, std::abs(a[i] - b[i]));
  return most;
}

/// Moved rigidly, so that the first point is the origin and the second lies along x.
Places in_own_frame(Places places) {
  const Place origin = places[0];
  const Place way = (places[1] - origin) / std::abs(places[1] - origin);
  for (Place& place : places) place = (place - origin) / way;
  return places;
}

StepClass class_of(const PlanSummary& summary) {
  if (summary.numeric_steps > 0) return StepClass::Numeric;
  return summary.algebraic_steps > 0 ? StepClass::Algebraic : StepClass::Explicit;
}

void expect_builds(const Plan& plan, const Places& planted) {
  Runner runner(plan);
  ASSERT_TRUE(runner.run()) << runner.failure().message;
  EXPECT_LE(gap(in_own_frame(places_of(plan, runner)), in_own_frame(planted)), kSlack);
  // The best fit to the sketch is no worse, in the sum of squares, than the planted figure.
  EXPECT_LE(gap(places_of(plan, runner), planted), kShake * std::sqrt(2 * planted.size()));
}

void expect_as_simple_as_promised(const BarGraph& graph, planning::Method method,
                                  const PlanSummary& summary) {
  const std::vector<Mask> bars = masks_of(graph);
  if (method != planning::Method::Sequence && method != planning::Method::CTree &&
      merges_by_triangles(bars)) {
    EXPECT_EQ(name_of(class_of(summary)), "explicit");
  }
  if (method != planning::Method::Tree && method != planning::Method::Connectivity) {
    EXPECT_LE(summary.mdof, least_mdof(bars));
  }
}

// The mirror image of a solution is one too, so a list that lacks one is not complete.
void expect_complete_list(const Plan& plan) {
  Runner runner(plan);
  ASSERT_TRUE(runner.run());
  std::vector<Places> found;
  const bool complete =
      compiler::for_each_solution(plan, runner, true, [&](const Plan& other, const Runner& solved) {
        found.push_back(in_own_frame(places_of(other, solved)));
        return true;
      });
  EXPECT_TRUE(complete);
  for (Places mirrored : found) {
    for (Place& place : mirrored) place = std::conj(place);
    EXPECT_EQ(
        std::ranges::count_if(found, [&](const Places& other) { return gap(other, mirrored) <= kSlack; }), 1);
  }
}

void expect_good_plans(const BarGraph& shape, Random& random) {
  const BarGraph graph = shuffled(random, shape);
  const Places planted = plain_places(graph, random);
  const Source source = source_of(graph, planted, random);
  SCOPED_TRACE(source.text());
  const Plan by_auto = compiler::compile(source).plan.value();
  const PlanSummary best = by_auto.summary();
  if (best.numeric_steps == 0) expect_complete_list(by_auto);
  for (const planning::MethodInfo& named : planning::kMethods) {
    SCOPED_TRACE(named.name);
    const compiler::Compilation compilation = compiler::compile(source, {.method = named.method});
    ASSERT_EQ(name_of(compilation.status), "well");
    const Plan& plan = compilation.plan.value();
    expect_builds(plan, planted);
    expect_as_simple_as_promised(graph, named.method, plan.summary());
    EXPECT_LE(best.mdof, plan.summary().mdof);
    EXPECT_LE(class_of(best), class_of(plan.summary()));
  }
}

TEST(LamanGraphs, AllOfUpToSevenPointsGetGoodPlans) {
  Random random(1);
  for (std::uint32_t points = 3; points <= 7; ++points) {
    for (const BarGraph& graph : laman_graphs(points)) expect_good_plans(graph, random);
  }
}

TEST(LamanGraphs, ASampleOfEightPointsGetsGoodPlans) {
  Random random(2);
  for (const BarGraph& graph : laman_graphs(8)) {
    if (random.chance(0.25)) expect_good_plans(graph, random);
  }
}

// A run takes the params along a straight line from their defaults. Here the same line is walked in small
// steps, and the figure is compiled anew at each from the last one's solution, so that nothing but nearness
// picks the solution.
class Walk {
 public:
  Walk(BarGraph graph, Random& random)
      : graph_(std::move(graph)), start_(plain_places(graph_, random)), goal_(start_) {
    const double scale = random.between(0.5, 3);
    for (Place& place : goal_) place = scale * (place + random_place(random, 25));
  }

  const Places& start() const { return start_; }

  void set(Runner& runner, int step) const {
    for (std::size_t i = 0; i < graph_.bars.size(); ++i) runner.set(i, length(i, step));
  }

  /// Goes on for as long as the solution stays clear of the others. Returns how many steps that is.
  int go(Places& places, Random& random) const {
    for (int step = 1; step <= kSteps; ++step) {
      const Plan plan = compiler::compile(source_of(graph_, places, random)).plan.value();
      Runner runner(plan);
      set(runner, step);
      if (!runner.run() || !is_plain(graph_, places_of(plan, runner))) return step - 1;
      places = places_of(plan, runner);
    }
    return kSteps;
  }

  static constexpr int kSteps = 40;

 private:
  double length(std::size_t bar, int step) const {
    return std::lerp(length_of(start_, graph_.bars[bar]), length_of(goal_, graph_.bars[bar]),
                     static_cast<double>(step) / kSteps);
  }

  BarGraph graph_;
  Places start_;
  Places goal_;
};

void expect_jumps_equal_walks(const BarGraph& graph, std::string_view step_class) {
  constexpr std::uint64_t kSeeds = 30;
  std::uint64_t far_jumps = 0;
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    Random random(seed);
    const Walk walk(graph, random);
    const Source source = source_of(graph, walk.start(), random);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + source.text());
    const Plan plan = compiler::compile(source).plan.value();
    ASSERT_EQ(name_of(class_of(plan.summary())), step_class);
    Places walked = walk.start();
    Runner jump(plan);
    walk.set(jump, walk.go(walked, random));
    ASSERT_TRUE(jump.run()) << jump.failure().message;
    EXPECT_LE(gap(in_own_frame(places_of(plan, jump)), in_own_frame(walked)), kSlack);
    if (gap(in_own_frame(walk.start()), in_own_frame(walked)) > 30) ++far_jumps;
  }
  EXPECT_GE(far_jumps, kSeeds / 2);
}

// Two clusters and a bar.
TEST(OneJump, EqualsSmallStepsInAnExplicitPlan) {
  expect_jumps_equal_walks(
      {7, {{0, 3}, {0, 4}, {3, 4}, {1, 3}, {1, 4}, {1, 5}, {1, 6}, {5, 6}, {2, 5}, {2, 6}, {0, 2}}},
      "explicit");
}

TEST(OneJump, EqualsSmallStepsInAnAlgebraicPlan) {
  expect_jumps_equal_walks({6, {{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}, {0, 3}, {1, 4}, {2, 5}}},
                           "algebraic");
}

TEST(OneJump, EqualsSmallStepsInANumericPlan) {
  expect_jumps_equal_walks({6, {{0, 3}, {0, 4}, {0, 5}, {1, 3}, {1, 4}, {1, 5}, {2, 3}, {2, 4}, {2, 5}}},
                           "numeric");
}

}  // namespace
}  // namespace gcs::test
