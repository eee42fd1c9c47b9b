// Every solution of figures that take a numeric step, against Newton's method from many random starts.
#include "compiler/solutions.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <Eigen/Dense>
#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <functional>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "compiler/compiler.h"
#include "tests/compiler/figure.h"
#include "tests/laman.h"

namespace gcs::test {
namespace {

using Eigen::VectorXd;
using Places = std::vector<Vec3>;
using Bar = BarGraph::Bar;

/// Points about 100 apart, bars between them, and a way to make any placing of them from some numbers.
struct Framework {
  int space = 2;
  Places solution;
  std::vector<Bar> bars;
  std::string text;
  Eigen::Index freedom = 0;
  std::function<Places(const VectorXd&)> places;

  double length(const Bar& bar) const { return norm(solution[bar[0]] - solution[bar[1]]); }
};

std::string tuple_of(const Vec3& at, int space) {
  return "(" + exact_text(at.x) + ", " + exact_text(at.y) + (space == 3 ? ", " + exact_text(at.z) : "") + ")";
}

Vec3 random_place(Random& random, int space) {
  return {random.between(-50, 50), random.between(-50, 50), space == 3 ? random.between(-50, 50) : 0};
}

/// It floats.
Framework bar_framework(const BarGraph& graph, int space, bool sketched, Random& random) {
  Framework framework{.space = space, .bars = graph.bars, .text = space == 3 ? "space 3d\n" : ""};
  for (std::uint32_t i = 0; i < graph.points; ++i) {
    const Vec3& at = framework.solution.emplace_back(random_place(random, space));
    framework.text += "point P" + std::to_string(i) + (sketched ? " near " + tuple_of(at, space) : "") + "\n";
  }
  for (const Bar& bar : graph.bars) {
    framework.text += call("distance", {"P" + std::to_string(bar[0]), "P" + std::to_string(bar[1])}) + " = " +
                      exact_text(framework.length(bar)) + "\n";
  }
  framework.freedom = static_cast<Eigen::Index>(graph.bars.size());
  framework.places = [space, count = graph.points](const VectorXd& numbers) {
    Places places(count);
    Eigen::Index next = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
      for (int axis = 0; axis < std::min<int>(space, i); ++axis) places[i][axis] = 80 * numbers[next++];
    }
    return places;
  };
  return framework;
}

/// The legs count the points of the base, and then those of the top.
Framework platform(const Places& base, const Places& top, std::vector<Bar> legs, const Pose& pose) {
  const auto posed = [=](const Pose& by) {
    Places places = base;
    for (const Vec3& own : top) places.push_back(by(own));
    return places;
  };
  Framework framework{3, posed(pose), std::move(legs), "space 3d\n", 6, [=](const VectorXd& numbers) {
                        const Axes<double> half = rotation_of(1.0, Vec3{numbers[3], numbers[4], numbers[5]});
                        return posed({80.0 * Vec3{numbers[0], numbers[1], numbers[2]}, half(half)});
                      }};
  for (std::size_t i = 0; i < base.size() + top.size(); ++i) {
    framework.text += (i == base.size() ? "body top {\npoint P" : "point P") + std::to_string(i) + " = " +
                      tuple_of(i < base.size() ? base[i] : top[i - base.size()], 3) + "\n";
  }
  framework.text += "}\n";
  for (const Bar& leg : framework.bars) {
    framework.text += call("distance", {"P" + std::to_string(leg[0]), "top.P" + std::to_string(leg[1])}) +
                      " = " + exact_text(framework.length(leg)) + "\n";
  }
  return framework;
}

/// What no rigid motion changes, and a mirror does.
VectorXd shape_of(const Places& places, int space) {
  std::vector<double> numbers;
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) numbers.push_back(norm(places[i] - places[j]));
  }
  const Vec3 normal = cross(places[1] - places[0], places[2] - places[0]);
  numbers.push_back(dot(normal, space == 2 ? Vec3{0, 0, 100} : places.back() - places[0]) / 1e4);
  return Eigen::Map<VectorXd>(numbers.data(), static_cast<Eigen::Index>(numbers.size()));
}

bool has(const std::vector<VectorXd>& shapes, const VectorXd& shape) {
  return std::ranges::any_of(shapes, [&](const VectorXd& other) { return (other - shape).norm() < 1e-4; });
}

using Function = std::function<VectorXd(const VectorXd&)>;

std::optional<VectorXd> iterate(const Function& misses, VectorXd numbers) {
  for (int iteration = 0; iteration < 40; ++iteration) {
    const VectorXd off = misses(numbers);
    if (off.norm() < 1e-10) return numbers;
    Eigen::MatrixXd jacobian(off.size(), numbers.size());
    for (Eigen::Index i = 0; i < numbers.size(); ++i)
      jacobian.col(i) = (misses(numbers + (1e-7 * VectorXd::Unit(numbers.size(), i))) - off) / 1e-7;
    const VectorXd step = (jacobian.transpose() * jacobian).partialPivLu().solve(jacobian.transpose() * off);
    numbers -= std::min(1.0, 0.7 / step.norm()) * step;
  }
  return std::nullopt;
}

std::vector<VectorXd> from_random_starts(const Function& misses, const Function& shape, Eigen::Index freedom,
                                         int starts, Random& random) {
  std::vector<VectorXd> shapes;
  for (int start = 0; start < starts; ++start) {
    VectorXd numbers(freedom);
    for (double& number : numbers) number = random.between(-1, 1);
    const std::optional<VectorXd> root = iterate(misses, numbers);
    if (root && !has(shapes, shape(*root))) shapes.push_back(shape(*root));
  }
  return shapes;
}

std::vector<VectorXd> from_random_starts(const Framework& framework, int starts, Random& random) {
  const auto misses = [&](const VectorXd& numbers) {
    const Places places = framework.places(numbers);
    VectorXd off(framework.freedom);
    for (Eigen::Index i = 0; i < off.size(); ++i) {
      const Bar& bar = framework.bars[i];
      off[i] = norm(places[bar[0]] - places[bar[1]]) - framework.length(bar);
    }
    return off;
  };
  const auto shape = [&](const VectorXd& numbers) {
    return shape_of(framework.places(numbers), framework.space);
  };
  return from_random_starts(misses, shape, framework.freedom, starts, random);
}

struct Listing {
  std::vector<Places> solutions;  ///< Their points.
  bool complete = false;
  bool is_numeric = false;
};

Listing list(const std::string& text, const compiler::SolutionOptions& options = {}) {
  compiler::Compilation compilation = compiler::compile({"figure.gcs", text});
  Listing listing;
  if (!compilation.plan) {
    ADD_FAILURE() << "it does not compile: " << compilation.diagnostics.at(0).message;
    return listing;
  }
  listing.is_numeric = std::ranges::count(compilation.plan->steps, StepClass::Numeric, &Step::step_class) > 0;
  Runner runner(*compilation.plan);
  const auto take = [&](const Plan& plan, const Runner& solved) {
    Places& places = listing.solutions.emplace_back();
    for (std::size_t i = 0; i < plan.entities.size(); ++i) {
      const Shape shape = solved.shape(i);
      if (shape.kind == ShapeKind::Point) places.push_back({shape.at[0], shape.at[1], shape.at[2]});
    }
    return true;
  };
  const bool solved = runner.run();
  listing.complete = compiler::for_each_solution(std::move(compilation.model), runner, solved, take, options);
  return listing;
}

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

/// Denavit and Hartenberg's figures: a link's length, its offset, and its twist in degrees.
using Arm = std::array<Vec3, 6>;

Pose tip_of(const Vec3& link) {
  const double half = link.z * std::numbers::pi / 360;
  return {{link.x, 0, link.y}, rotation_of(std::cos(half), Vec3{std::sin(half), 0, 0})};
}

/// Of each link, and last of the tool. The turns are in half turns.
std::vector<Pose> poses_of(const Arm& arm, const VectorXd& turns) {
  std::vector<Pose> poses(1);
  for (std::size_t i = 0; i < arm.size(); ++i) {
    const double half = turns[static_cast<Eigen::Index>(i)] * std::numbers::pi / 2;
    poses.back() = poses.back()(Pose{{}, rotation_of(std::cos(half), Vec3{0, 0, std::sin(half)})});
    poses.push_back(poses.back()(tip_of(arm[i])));
  }
  return poses;
}

void expect_all_postures(const Arm& arm, Random& random) {
  constexpr Vec3 kMark{10, 20, 30};
  VectorXd drawn(6);
  for (double& turn : drawn) turn = random.between(-1, 1);
  const Pose goal = poses_of(arm, drawn).back();
  const auto frame = [](const std::string& name, const Pose& pose) {
    return "frame " + name + " = " + tuple_of(pose.at, 3) + " normal " + tuple_of(pose.axes.z, 3) +
           " along " + tuple_of(pose.axes.x, 3) + "\n";
  };
  std::string text = "space 3d\n" + frame("ground", {}) + frame("goal", goal);
  std::string last = "ground";
  for (std::size_t i = 0; i < arm.size(); ++i) {
    const std::string name = "k" + std::to_string(i);
    text += "body " + name + " {\n" + frame("root", {}) + frame("tip", tip_of(arm[i])) +
            "point mark = " + tuple_of(kMark, 3) + "\n}\n" + call("hinge", {last, name + ".root"}) + "\n";
    last = name + ".tip";
  }
  text += call("weld", {last, "goal"});
  SCOPED_TRACE(text);

  const Listing listing = list(text);
  EXPECT_TRUE(listing.is_numeric && listing.complete);
  std::vector<VectorXd> listed;
  listed.reserve(listing.solutions.size());
  for (const Places& marks : listing.solutions) listed.push_back(shape_of(marks, 3));
  const auto misses = [&](const VectorXd& turns) {
    const Pose tool = poses_of(arm, turns).back();
    VectorXd off(9);
    for (int i = 0; i < 9; ++i)
      off[i] = (tool(100.0 * kUnturned[i / 3]) - goal(100.0 * kUnturned[i / 3]))[i % 3];
    return off;
  };
  const auto shape = [&](const VectorXd& turns) {
    Places marks;
    for (const Pose& pose : poses_of(arm, turns)) marks.push_back(pose(kMark));
    marks.pop_back();
    return shape_of(marks, 3);
  };
  const std::vector<VectorXd> iterated = from_random_starts(misses, shape, 6, 1000, random);
  EXPECT_EQ(iterated.size(), listed.size());
  for (const VectorXd& posture : iterated) EXPECT_TRUE(has(listed, posture)) << "one is missing";
}

TEST(Solutions, OfArmsWithNoClosedForm) {
  Random random(6);
  for (int round = 0; round < 3; ++round) {
    Arm general;
    for (Vec3& link : general)
      link = {random.between(20, 400), random.between(20, 300), random.between(-150, 150)};
    expect_all_postures(general, random);
    // Right angles and axes that meet, but no three in one point.
    expect_all_postures({{{0, 245, 90}, {540, 0, 0}, {0, 0, 90}, {0, 540, -90}, {0, 150, 90}, {0, 160, 0}}},
                        random);
    expect_all_postures({{{300, 0, 90}, {1000, 0, 0}, {0, 200, 90}, {1500, 0, 0}, {0, 0, 90}, {0, 0, 0}}},
                        random);
  }
}

// The counts were checked by solving from random sketches.
TEST(Solutions, OfStepsWithAnglesLinesAndCircles) {
  const auto expect_count = [](std::size_t count, const std::string& text) {
    const Listing listing = list(text);
    EXPECT_TRUE(listing.is_numeric && listing.complete) << text;
    EXPECT_EQ(listing.solutions.size(), count) << text;
  };
  expect_count(4, R"(
point A = (0, 0)
point B = (50, 0)
point C = (20, -30)
point P near (5, 30)
point Q near (40, 45)
point R near (70, 20)
point S near (60, -25)
distance(A, P) = 31
distance(P, Q) = 38
distance(B, Q) = 46
distance(Q, R) = 39
distance(R, S) = 46
distance(C, S) = 40
angle(P, R, B) = 52
distance(P, S) = 78
)");
  expect_count(2, R"(
point A = (0, 0)
point B = (60, 0)
point C = (30, -40)
body u near (5, 30) {
point a = (0, 0)
point b = (25, 5)
point c = (10, 20)
}
body v near (50, 35) {
point a = (0, 0)
point b = (20, -5)
point c = (5, 22)
}
distance(A, u.a) = 30
distance(B, v.b) = 32
distance(u.c, v.c) = 41
distance(u.b, v.a) = 20
distance(C, u.b) = 75
distance(A, v.a) = 61
)");
  expect_count(2, R"(
space 3d
point A = (0, 0, 0)
point B = (50, 3, 7)
point C = (20, 44, -5)
point D = (12, 17, 48)
line l near (20, 15, 10) along (1, 0.4, 0.3)
distance(A, l) = 12
distance(B, l) = 25
distance(C, l) = 32
distance(D, l) = 37
)");
  expect_count(2, R"(
space 3d
point A = (0, 0, 0)
point B = (50, 3, 7)
point C = (20, 44, -5)
plane g = (0,0,-10) normal (0.1, 0.2, 1)
line m = (0, 60, 0) along (1, 0.1, 0.3)
body t near (10, 10, 40) {
point a = (0, 0, 0)
point b = (30, 2, 1)
point c = (11, 27, 3)
point d = (5, 6, 21)
point e = (-9, 14, 8)
line k = (0,0,0) along (1,1,0.5)
}
distance(A, t.a) = 42
distance(B, t.b) = 36
distance(C, t.c) = 49
distance(t.d, g) = 73
distance(t.e, m) = 58
angle(t.k, m) = 35
)");
  expect_count(4, R"(
point A = (0, 0)
point B = (70, 0)
point C = (30, 60)
point P near (20, 10)
point Q near (50, 12)
point R near (33, 38)
circle p(P)
circle q(Q)
circle r(R)
tangent(p, q)
tangent(q, r)
tangent(p, r)
distance(A, P) = 24
distance(B, Q) = 22
distance(C, R) = 23
radius(p) = 1.1 * radius(q)
radius(r) = 16
distance(A, R) = 2 * distance(B, Q) + radius(q) / 2
)");
  expect_count(2, R"(
point A = (0, 0)
point B = (70, 0)
point C = (30, 60)
point P near (10, 25)
point Q near (60, 30)
point R near (40, 80)
line l(P, Q)
line k(Q, R)
line m(P, R)
distance(A, P) = 27
distance(B, Q) = 31
distance(C, l) = 32
distance(A, k) = 66
distance(B, m) = 65
distance(C, R) = 22
)");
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
