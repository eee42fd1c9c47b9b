#include "solver/numeric/linearization.h"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/random.h"
#include "tests/solver/plans.h"

namespace gcs::test {
namespace {

double entry(const numeric::SparseRows& matrix, std::uint32_t row, std::uint32_t column) {
  for (std::uint32_t at = matrix.starts[row]; at < matrix.starts[row + 1]; ++at) {
    if (matrix.columns[at] == column) return matrix.values[at];
  }
  return 0;
}

numeric::SparseRows jacobian_of(Workbench& bench) {
  numeric::Linearization linearization(bench.system);
  linearization.evaluate(bench.slots.data());
  linearization.differentiate(bench.slots.data());
  return linearization.jacobian();
}

void expect_matches_differences(Workbench& bench) {
  constexpr double kStep = 1e-6;
  const numeric::SparseRows jacobian = jacobian_of(bench);
  numeric::Linearization linearization(bench.system);
  for (std::uint32_t column = 0; column < jacobian.column_count; ++column) {
    const EquationSystem::Unknown& unknown = bench.system.unknowns[column];
    for (std::uint32_t row = 0; row < jacobian.row_count(); ++row) {
      const auto residual_after = [&](double length) {
        std::vector<double> moved = bench.slots;
        moved[unknown.slot] += length / unknown.scale;
        linearization.evaluate(moved.data());
        return linearization.residuals()[row];
      };
      const double slope = (residual_after(kStep) - residual_after(-kStep)) / (2 * kStep);
      EXPECT_NEAR(entry(jacobian, row, column), slope, 1e-7 * (1 + std::abs(slope))) << row << ", " << column;
    }
  }
}

TEST(Linearization, EachOpsDerivativeMatchesFiniteDifferences) {
  Random random(1);
  for (std::size_t index = 0; index < kOps.size(); ++index) {
    const auto op = static_cast<Op>(index);
    if (info(op).results > 1) continue;
    SCOPED_TRACE(info(op).name);
    for (int trial = 0; trial < 20; ++trial) {
      Workbench bench;
      std::vector<Slot> operands(info(op).operands);
      for (Slot& operand : operands) {
        const double sign = op != Op::Sqrt && op != Op::Power && random.chance(0.5) ? -1 : 1;
        operand = bench.unknown(sign * random.between(0.1, 0.9));
      }
      bench.require_zero(bench.apply(op, operands));
      expect_matches_differences(bench);
    }
  }
}

TEST(Linearization, ChainsThroughSharedResultsAndScaledUnknowns) {
  Workbench bench;
  const Slot length = bench.unknown(3);
  const Slot angle = bench.unknown(25, 0.05);
  const Slot height = bench.apply(Op::Multiply, {length, bench.apply(Op::Sin, {angle})});
  bench.require_zero(bench.apply(Op::Dot, {height, length, height, height}));
  bench.require_zero(bench.apply(Op::Divide, {angle, bench.apply(Op::Norm, {length, bench.number(4)})}));
  bench.require_zero(length);
  expect_matches_differences(bench);
}

TEST(Linearization, ARowHasOnlyTheUnknownsOfItsEquation) {
  Workbench bench;
  const PointSlots a = bench.free_point(0, 0);
  const PointSlots b = bench.free_point(3, 4);
  bench.require_distance(bench.fixed_point(9, 9), b, bench.number(1));
  bench.require_distance(a, b, bench.number(1));
  bench.require_zero(bench.number(0));
  EXPECT_EQ(jacobian_of(bench).starts, (std::vector<std::uint32_t>{0, 2, 6, 6}));
}

TEST(Linearization, PointsThatCoincideStillHaveAWayApart) {
  Workbench bench;
  bench.require_distance(bench.free_point(1, 1), bench.fixed_point(1, 1), bench.number(5));
  const numeric::SparseRows jacobian = jacobian_of(bench);
  EXPECT_DOUBLE_EQ(std::hypot(entry(jacobian, 0, 0), entry(jacobian, 0, 1)), 1);
}

TEST(Linearization, AnInfiniteSlopeIsLeftOut) {
  Workbench bench;
  bench.require_zero(bench.apply(Op::Asin, {bench.unknown(1)}));
  EXPECT_EQ(jacobian_of(bench).values, std::vector{0.0});
}

TEST(Linearization, TheMissIsTheLargestResidualOrNotANumber) {
  Workbench bench;
  const Slot first = bench.unknown(3);
  bench.require_zero(first);
  bench.require_zero(bench.unknown(-4));
  numeric::Linearization linearization(bench.system);
  EXPECT_EQ(linearization.evaluate(bench.slots.data()), 25);
  EXPECT_EQ(linearization.miss(), 4);
  bench.slots[first] = NAN;
  linearization.evaluate(bench.slots.data());
  EXPECT_TRUE(std::isnan(linearization.miss()));
}

}  // namespace
}  // namespace gcs::test
