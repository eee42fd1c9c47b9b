#include "solver/runner.h"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/solver/plans.h"

namespace gcs::test {
namespace {

bool run_with(Runner& runner, double c) {
  runner.set(kParamC, c);
  return runner.run();
}

TEST(Runner, BothKindsOfStepKeepTheirSideOverTheWholeRange) {
  for (const double side : {1, -1}) {
    for (const Plan& plan : {explicit_triangle(side), numeric_triangle(side)}) {
      Runner runner(plan);
      for (const double c : {50.0, 10.001, 69.999, 25.0}) {
        ASSERT_TRUE(run_with(runner, c)) << c;
        const double x = (2500 - (c * c)) / 80;
        EXPECT_NEAR(runner.shape(kPointC).at[0], x, 1e-9);
        EXPECT_NEAR(runner.shape(kPointC).at[1], side * std::sqrt(900 - (x * x)), 1e-9);
      }
    }
  }
}

TEST(Runner, TheEndOfTheRangeIsASolution) {
  for (const Plan& plan : {explicit_triangle(1), numeric_triangle(1)}) {
    Runner runner(plan);
    ASSERT_TRUE(run_with(runner, 70));
    EXPECT_NEAR(runner.shape(kPointC).at[0], -30, kTolerance * 70);
    EXPECT_FALSE(run_with(runner, 70.0001));
  }
}

TEST(Runner, ARunDoesNotDependOnEarlierOnes) {
  for (const Plan& plan : {explicit_triangle(1), numeric_triangle(1), unfinished_triangle()}) {
    for (const double c : {20.0, 69.0}) {
      Runner fresh(plan);
      ASSERT_TRUE(run_with(fresh, c));
      Runner used(plan);
      for (const double earlier : {11.0, 500.0, -1.0, std::nan("")}) {
        run_with(used, earlier);
        ASSERT_TRUE(run_with(used, c));
        EXPECT_EQ(used.shape(kPointC).at, fresh.shape(kPointC).at);
      }
    }
  }
}

TEST(Runner, AResetParamHasItsDefault) {
  const Plan plan = explicit_triangle(1);
  Runner runner(plan);
  ASSERT_TRUE(run_with(runner, 20));
  EXPECT_EQ(runner.param(kParamC), 20);
  runner.reset(kParamC);
  ASSERT_TRUE(runner.run());
  EXPECT_EQ(runner.param(kParamC), 50);
}

TEST(Runner, AFailureNamesItsStatementsAndTheMiss) {
  const Plan plan = explicit_triangle(1);
  Runner runner(plan);
  ASSERT_FALSE(run_with(runner, 72.5));
  const Failure failure = runner.failure();
  EXPECT_EQ(failure.message, "C cannot be built: the constraints miss each other by 2.5 mm");
  EXPECT_EQ(failure.statements, (std::vector<std::uint32_t>{1, 2}));
  EXPECT_EQ(failure.amount, 2.5);
}

TEST(Runner, ANumericStepThatFailsGivesItsLargestResidual) {
  const Plan plan = numeric_triangle(1);
  Runner runner(plan);
  ASSERT_FALSE(run_with(runner, 72));
  EXPECT_EQ(runner.failure().statements, (std::vector<std::uint32_t>{1, 2}));
  EXPECT_NEAR(runner.failure().amount, 1, 0.01);
}

// x^3 - 3 x = c turns back at x = -1, where c is 2. Beyond that, only a root above 2 is left.
TEST(Runner, ANumericStepDoesNotJumpToAnotherRoot) {
  Triangle made(0);
  Workbench& bench = made.bench;
  const Slot x = made.c[0];
  bench.slots[made.from_b] = -2;
  bench.system.unknowns = {{.slot = x, .start = -2}};
  const Slot cubic = bench.apply(Op::Cross, {bench.apply(Op::Multiply, {x, x}), bench.number(3), x, x});
  bench.require_zero(bench.apply(Op::Subtract, {cubic, made.from_b}));
  made.plan.systems = {bench.system};
  made.plan.steps = {{.step_class = StepClass::Numeric, .unknowns = 1, .system = 0}};
  const Plan plan = made.finish(CheckKind::Converges);

  Runner runner(plan);
  ASSERT_TRUE(run_with(runner, 1.125));
  EXPECT_NEAR(runner.value(x), -1.5, 1e-12);
  for (const double c : {2.1, 3.0, 18.0, 100.0}) EXPECT_FALSE(run_with(runner, c)) << c;
}

TEST(Runner, AnUnfinishedFigureHoldsItsFreeValuesUntilItMustRelax) {
  const Plan plan = unfinished_triangle();
  Runner runner(plan);
  ASSERT_TRUE(run_with(runner, 60));
  EXPECT_NEAR(std::hypot(runner.shape(kPointC).at[0], runner.shape(kPointC).at[1]), 30, 1e-12);
  // Straight away from B.
  ASSERT_TRUE(run_with(runner, 100));
  EXPECT_NEAR(runner.shape(kPointC).at[0], -40, 1e-6);
  EXPECT_NEAR(runner.shape(kPointC).at[1], 60, 1e-6);
  EXPECT_FALSE(run_with(runner, -1));
}

TEST(Runner, ASegmentMustNotShrinkToAPoint) {
  Triangle made(1);
  made.plan.entities.push_back({.name = "s",
                                .kind = ShapeKind::Segment,
                                .statement = 2,
                                .slots = {made.a[0], made.a[1], made.from_b, made.a[1]}});
  made.plan.separations = {{.start = {made.a[0], made.a[1]}, .end = {made.from_b, made.a[1]}, .entity = 3}};
  const Plan plan = made.finish(CheckKind::Meets);
  Runner runner(plan);
  EXPECT_TRUE(run_with(runner, 1e-6));
  ASSERT_FALSE(run_with(runner, 1e-9));
  EXPECT_EQ(runner.failure().message, "s would shrink to a point");
  EXPECT_EQ(runner.failure().statements, std::vector<std::uint32_t>{2});
}

TEST(Runner, APointWithoutAValueFailsThoughNoCheckDoes) {
  Triangle made(1);
  made.plan.entities[kPointC].slots[0] = made.from_b;
  const Plan plan = made.finish(CheckKind::Meets);
  Runner runner(plan);
  ASSERT_FALSE(run_with(runner, HUGE_VAL));
  EXPECT_EQ(runner.failure().message, "C has no position with these params");
}

}  // namespace
}  // namespace gcs::test
