// Every solution of bar frameworks and platforms, against Newton's method from many random starts.
#include "compiler/solutions.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <Eigen/Dense>
#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "compiler/compiler.h"
#include "tests/compiler/frameworks.h"
#include "tests/compiler/listing.h"
#include "tests/compiler/random_starts.h"
#include "tests/laman.h"

namespace gcs::test {
namespace {

using Eigen::VectorXd;
/// Returns whether it took a numeric step.
bool expect_all_solutions(const Framework& framework, Random& random) {
  SCOPED_TRACE(framework.text);
  const Listing listing = list(framework.text);
  if (!listing.is_numeric) return false;
  EXPECT_TRUE(listing.complete);
  std::vector<VectorXd> listed;
  for (const Places& places : listing.solutions) {
    for (const Bar& bar : framework.bars)
      EXPECT_NEAR(norm(places[bar[0]] - places[bar[1]]), framework.length(bar), 1e-7);
    EXPECT_FALSE(has(listed, shape_of(places, framework.space))) << "twice";
    listed.push_back(shape_of(places, framework.space));
  }
  EXPECT_TRUE(has(listed, shape_of(framework.solution, framework.space)));
  const std::vector<VectorXd> iterated = from_random_starts(framework, 300, random);
  EXPECT_GE(2 * iterated.size(), listed.size()) << "the random starts show too little";
  for (const VectorXd& shape : iterated) EXPECT_TRUE(has(listed, shape)) << "one is missing";
  return true;
}

TEST(Solutions, OfRigidGraphsInThePlane) {
  Random random(1);
  for (std::uint32_t points = 6; points <= 9; ++points) {
    for (int done = 0; done < 6;) {
      const BarGraph graph = shuffled(random, random_laman_graph(random, points, 0.9));
      done += expect_all_solutions(bar_framework(graph, 2, done % 3 > 0, random), random) ? 1 : 0;
    }
  }
}

/// Each new point divides a bar, and is tied to two more points.
BarGraph random_graph_in_space(Random& random, std::uint32_t points) {
  BarGraph graph{4, {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};
  while (graph.points < points) {
    const std::size_t bar = random.below(graph.bars.size());
    const Bar others{random.below(graph.points), random.below(graph.points)};
    if (others[0] == others[1] || std::ranges::find_first_of(others, graph.bars[bar]) != others.end())
      continue;
    graph = graph.with_split(bar, others[0]);
    graph.bars.push_back({others[1], graph.points - 1});
  }
  return graph;
}

TEST(Solutions, OfBarFrameworksInSpace) {
  Random random(2);
  for (std::uint32_t points = 6; points <= 8; ++points) {
    for (int done = 0; done < 4;) {
      const Framework framework = bar_framework(random_graph_in_space(random, points), 3, done > 0, random);
      done += expect_all_solutions(framework, random) ? 1 : 0;
    }
  }
}

Places ring(double radius, const std::vector<double>& degrees, double precision = 1e-15) {
  Places places;
  for (const double angle : degrees) {
    const Vec3 at{std::cos(angle * std::numbers::pi / 180), std::sin(angle * std::numbers::pi / 180), 0};
    places.push_back(at.map([&](double part) { return precision * std::round(radius * part / precision); }));
  }
  return places;
}

std::vector<Bar> six_legs() { return {{0, 6}, {1, 7}, {2, 8}, {3, 9}, {4, 10}, {5, 11}}; }

TEST(Solutions, OfPlatforms) {
  Random random(3);
  const auto scattered = [&](std::size_t count, int space) {
    Places places(count);
    for (Vec3& place : places) place = random_place(random, space);
    return places;
  };
  const std::vector<double> pairs{-15, 15, 105, 135, 225, 255};
  const std::vector<double> between{-45, 45, 75, 165, 195, 285};
  const Places triangle = ring(30, {60, 180, 300});
  for (int round = 0; round < 3; ++round) {
    // The first has a symmetric platform level, with equal legs.
    const Pose pose = round == 0 ? Pose{{0, 0, 60}}
                                 : Pose{random_place(random, 2) + Vec3{0, 0, 60},
                                        rotation_of(100.0, random_place(random, 3))};
    const std::array bases{scattered(6, 3), scattered(6, 2), scattered(6, 3)};
    const std::array platforms{
        platform(bases[0], scattered(6, 3), six_legs(), pose),
        platform(bases[1], scattered(6, 2), six_legs(), pose),
        platform(bases[2], scattered(4, 3), {{0, 6}, {1, 6}, {2, 7}, {3, 7}, {4, 8}, {5, 9}}, pose),
        platform(ring(50, pairs), ring(30, between), six_legs(), pose),
        platform(ring(50, pairs, 1e-4), ring(30, between, 1e-4), six_legs(), pose),
        platform(ring(50, pairs), triangle, {{1, 6}, {2, 6}, {3, 7}, {4, 7}, {5, 8}, {0, 8}}, pose),
        platform(ring(50, {0, 120, 240}), triangle, {{0, 3}, {1, 3}, {1, 4}, {2, 4}, {2, 5}, {0, 5}}, pose)};
    for (const Framework& framework : platforms) EXPECT_TRUE(expect_all_solutions(framework, random));
  }
}

TEST(Solutions, OfDietmaiersPlatformAreForty) {
  const Listing listing = list(R"(space 3d
point b0 = (0, 0, 0)
point b1 = (1.107915, 0, 0)
point b2 = (0.549094, 0.756063, 0)
point b3 = (0.735077, -0.223935, 0.525991)
point b4 = (0.514188, -0.526063, -0.368418)
point b5 = (0.590473, 0.094733, -0.205018)
body top {
point p0 = (0, 0, 0)
point p1 = (0.542805, 0, 0)
point p2 = (0.956919, -0.528915, 0)
point p3 = (0.665885, -0.353482, 1.402538)
point p4 = (0.478359, 1.158742, 0.107672)
point p5 = (-0.137087, -0.235121, 0.353913)
}
distance(b0, top.p0) = 1
distance(b1, top.p1) = 0.645275
distance(b2, top.p2) = 1.086284
distance(b3, top.p3) = 1.503439
distance(b4, top.p4) = 1.281933
distance(b5, top.p5) = 0.771071
)");
  EXPECT_TRUE(listing.complete);
  EXPECT_EQ(listing.solutions.size(), 40U);
}

TEST(Solutions, OfAPlatformThatCanMoveAreNotComplete) {
  const std::vector<double> pairs{-15, 15, 105, 135, 225, 255};
  const Pose pose{{5, -3, 60}, rotation_of(10.0, Vec3{1, 2, -1})};
  EXPECT_FALSE(list(platform(ring(50, pairs), ring(25, pairs), six_legs(), pose).text).complete);
}

BarGraph three_by_three() {
  return {6, {{0, 3}, {0, 4}, {0, 5}, {1, 3}, {1, 4}, {1, 5}, {2, 3}, {2, 4}, {2, 5}}};
}

// With other lengths, some of these have a solution that is nowhere near the sketch, and some have none.
TEST(Solutions, ASmallBlockIsSolvedOrShownToHaveNone) {
  Random random(4);
  int solved = 0;
  int refuted = 0;
  for (int round = 0; round < 40; ++round) {
    Framework framework = bar_framework(three_by_three(), 2, round % 2 == 0, random);
    const std::size_t last = framework.text.rfind("= ");
    const double length = framework.length(framework.bars.back()) * random.between(0.3, 2.5);
    framework.text.replace(last, std::string::npos, "= " + exact_text(length) + "\n");
    // The last bar alone is measured to this point.
    framework.solution.push_back(framework.solution[2] + Vec3{length, 0, 0});
    framework.bars.back() = {2, 6};
    framework.places = [own = framework.places](const VectorXd& numbers) {
      Places places = own(numbers);
      places.push_back(places[5]);
      return places;
    };
    SCOPED_TRACE(framework.text);
    const compiler::Compilation compilation = compiler::compile({"figure.gcs", framework.text});
    if (compilation.plan) {
      ++solved;
      continue;
    }
    ++refuted;
    EXPECT_THAT(from_random_starts(framework, 300, random), testing::IsEmpty());
    EXPECT_THAT(compilation.diagnostics.at(0).message, testing::StartsWith("there is no solution: "));
  }
  EXPECT_GE(solved, 8);
  EXPECT_GE(refuted, 8);
}

std::string large_figure() {
  Random random(5);
  const BarGraph cube{8,
                      {{0, 1},
                       {1, 2},
                       {2, 3},
                       {0, 3},
                       {4, 5},
                       {5, 6},
                       {6, 7},
                       {4, 7},
                       {0, 4},
                       {1, 5},
                       {2, 6},
                       {3, 7},
                       {0, 6}}};
  return bar_framework(cube, 2, true, random).text;
}

TEST(Solutions, AreTheSameBitsOnAnyNumberOfThreads) {
  const Listing alone = list(large_figure(), {.threads = 1});
  EXPECT_TRUE(alone.is_numeric && alone.complete);
  EXPECT_TRUE(alone.solutions == list(large_figure(), {.threads = 4}).solutions);
}

TEST(Solutions, AtThePathLimitAreNotComplete) {
  bool reached = false;
  const Listing some = list(large_figure(), {.path_limit = 40, .reached_path_limit = &reached});
  EXPECT_TRUE(reached);
  EXPECT_FALSE(some.complete);
  EXPECT_GT(some.solutions.size(), 1U);
  EXPECT_TRUE(list(large_figure(), {.reached_path_limit = &reached}).complete);
  EXPECT_FALSE(reached);
}

TEST(Solutions, CanBeCancelled) {
  std::atomic<bool> requested = false;
  EXPECT_THROW(list(large_figure(),
                    {.cancellation = {&requested}, .progress = [&](std::size_t) { requested = true; }}),
               Cancelled);
}

}  // namespace
}  // namespace gcs::test
