#include "compiler/homotopy/system.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <set>
#include <utility>
#include <vector>

namespace gcs::homotopy {
namespace {

constexpr std::size_t kPaths = 50000;

System blank(std::size_t count) {
  System system{.circuit = Circuit(count), .is_nonzero = std::vector<bool>(count)};
  for (NodeId id = 0; id < count; ++id) system.coordinates.push_back(Form::of(id));
  return system;
}

Form x(NodeId id) { return Form::of(id); }

Roots solve(const System& system, Effort effort = {.path_limit = kPaths}) {
  return Solver(std::move(effort)).solve(system);
}

/// The cyclic n-roots problem.
System cyclic(NodeId count) {
  System system = blank(count);
  for (NodeId length = 1; length <= count; ++length) {
    Form sum{length == count ? -1.0 : 0.0};
    for (NodeId first = 0; first < (length == count ? 1 : count); ++first) {
      Form product{1};
      for (NodeId i = 0; i < length; ++i) product = system.circuit.product(product, x((first + i) % count));
      sum = sum + product;
    }
    system.equations.push_back(sum);
  }
  return system;
}

/// Each variable is 1/2 or -1/2, in equations that mix them all.
System corners(NodeId count) {
  System system = blank(count);
  Form sum;
  for (NodeId id = 0; id < count; ++id) {
    const Form next = x((id + 1) % count);
    sum = sum + system.circuit.product(x(id), x(id)) - Form{0.25};
    system.equations.push_back(sum + (0.3 * (system.circuit.product(next, next) - Form{0.25})));
  }
  return system;
}

void expect_roots_hold(const System& system, const Roots& found) {
  for (const Root& root : found.roots) {
    for (const Complex value : system.circuit.values(system.equations, root.at))
      EXPECT_LT(std::abs(value), 1e-9);
  }
}

TEST(Homotopy, FindsThe70CyclicRootsOfFive) {
  const System system = cyclic(5);
  const Roots found = solve(system);
  EXPECT_TRUE(found.complete);
  EXPECT_EQ(found.roots.size(), 70U);
  expect_roots_hold(system, found);
}

TEST(Homotopy, FindsEveryCornerOfACube) {
  const Roots found = solve(corners(7));
  EXPECT_TRUE(found.complete);
  std::set<unsigned> seen;
  for (const Root& root : found.roots) {
    unsigned signs = 0;
    for (const Complex part : root.at) {
      EXPECT_LT(std::abs(std::abs(part.real()) - 0.5) + std::abs(part.imag()), 1e-12);
      signs = (2 * signs) + (part.real() > 0 ? 1 : 0);
    }
    seen.insert(signs);
  }
  EXPECT_EQ(seen.size(), 128U);
}

TEST(Homotopy, CurvesOfRootsAreNeverComplete) {
  EXPECT_FALSE(solve(cyclic(4)).complete);

  System twice = blank(2);
  const Form circle = twice.circuit.product(x(0), x(0)) + twice.circuit.product(x(1), x(1)) - Form{1};
  twice.equations = {circle, 2.0 * circle};
  EXPECT_FALSE(solve(twice).complete);
}

TEST(Homotopy, FindsADoubleRoot) {
  System system = blank(2);
  const auto circle = [&](double centre) {
    const Form across = x(0) - Form{centre};
    return system.circuit.product(across, across) + system.circuit.product(x(1), x(1)) - Form{1};
  };
  system.equations = {circle(0), circle(2)};
  const Roots found = solve(system);
  EXPECT_TRUE(found.complete);
  ASSERT_FALSE(found.roots.empty());
  for (const Root& root : found.roots) {
    EXPECT_TRUE(root.is_singular);
    EXPECT_LT(std::abs(root.at[0] - 1.0) + std::abs(root.at[1]), 1e-6);
  }
}

TEST(Homotopy, AccountsForPathsThatLeave) {
  // x y = 1 and x (y + x) = 1 meet only at infinity, but for other right sides they meet twice.
  System system = blank(2);
  system.equations = {system.circuit.product(x(0), x(1)) - Form{1},
                      system.circuit.product(x(0), x(0) + x(1)) - Form{1}};
  const Roots found = solve(system);
  EXPECT_TRUE(found.complete);
  EXPECT_TRUE(found.roots.empty());
}

TEST(Homotopy, KeepsRelationsAndReciprocals) {
  // (a, b) is on the unit circle, z + 1 / z = 4 a, and 2 b = 1.
  System system = blank(3);
  system.is_nonzero[2] = true;
  system.relations = {system.circuit.product(x(0), x(0)) + system.circuit.product(x(1), x(1)) - Form{1}};
  system.equations = {x(2) + system.circuit.reciprocal(x(2)) - (4.0 * x(0)), (2.0 * x(1)) - Form{1}};
  const Roots found = solve(system);
  EXPECT_TRUE(found.complete);
  EXPECT_EQ(found.roots.size(), 4U);
  expect_roots_hold(system, found);
}

TEST(Homotopy, SurplusEquationsLoseNoRoot) {
  System system = corners(3);
  system.equations.push_back(system.circuit.product(x(0), x(1)) - Form{0.25});
  const Roots found = solve(system);
  EXPECT_TRUE(found.complete);
  const auto holds = [&](const Root& root) {
    return std::ranges::all_of(system.circuit.values(system.equations, root.at),
                               [](Complex value) { return std::abs(value) < 1e-9; });
  };
  EXPECT_EQ(std::ranges::count_if(found.roots, holds), 4);
}

TEST(Homotopy, GivesTheSameBitsOnAnyNumberOfThreads) {
  const System system = corners(8);
  const Roots alone = solve(system);
  const Roots shared = solve(system, {.path_limit = kPaths, .threads = 3});
  EXPECT_EQ(alone.roots.size(), 256U);
  EXPECT_TRUE(std::ranges::equal(alone.roots, shared.roots, {}, &Root::at, &Root::at));
}

TEST(Homotopy, AtItsLimitListsWhatItHasFound) {
  const System system = corners(8);
  std::size_t told = 0;
  Solver solver({.path_limit = 100, .progress = [&](std::size_t paths) { told = paths; }});
  const Roots found = solver.solve(system);
  EXPECT_FALSE(found.complete);
  EXPECT_TRUE(solver.effort().ran_out);
  EXPECT_EQ(told, solver.effort().paths);
  EXPECT_GT(found.roots.size(), 0U);
  EXPECT_LT(found.roots.size(), 256U);
  expect_roots_hold(system, found);
}

// The trace test must fail on each of the subsets that the search goes through.
TEST(Homotopy, IsCompleteAtNoLimitThatLeavesARootOut) {
  const System system = cyclic(5);
  int cut_short = 0;
  for (std::size_t limit = 50; limit < 1500; limit += 50) {
    const Roots found = solve(system, {.path_limit = limit});
    cut_short += found.roots.size() < 70 ? 1 : 0;
    EXPECT_TRUE(!found.complete || found.roots.size() == 70) << limit;
  }
  EXPECT_GT(cut_short, 2);
}

TEST(Homotopy, ASystemOfTheSameShapeTakesFewerPaths) {
  Solver solver({.path_limit = kPaths});
  ASSERT_TRUE(solver.solve(cyclic(5)).complete);
  const std::size_t first = solver.effort().paths;
  EXPECT_EQ(solver.solve(cyclic(5)).roots.size(), 70U);
  EXPECT_LT(solver.effort().paths - first, first / 2);
}

TEST(Homotopy, CanBeCancelled) {
  std::atomic<bool> requested = false;
  const auto cancel_late = [&](std::size_t paths) { requested = paths > 500; };
  EXPECT_THROW(solve(corners(8), {kPaths, 3, {&requested}, cancel_late}), Cancelled);
}

}  // namespace
}  // namespace gcs::homotopy
