#include "solver/numeric/normal_equations.h"

#include <gtest/gtest.h>

#include "tests/dense.h"

namespace gcs::test {
namespace {

/// How far x is from solving (J'J + damping I) x = b, as a fraction of the terms. The matrix is positive
/// definite, so no other x comes close.
double backward_error(const Eigen::MatrixXd& jacobian, double damping, const Eigen::VectorXd& x,
                      const Eigen::VectorXd& b) {
  const Eigen::MatrixXd normal = jacobian.transpose().lazyProduct(jacobian);
  return (normal.lazyProduct(x) + (damping * x) - b).norm() / ((normal.norm() + damping) * x.norm());
}

// The sizes lie on both sides of that from which the columns are reordered.
TEST(NormalEquations, AgreeWithTheDenseProductEachTimeTheyAreFactorized) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const std::uint32_t columns = 1 + random.below(50);
    Eigen::MatrixXd jacobian = random_rows(random, random.below(80), columns);
    numeric::NormalEquations equations(sparse(jacobian));
    for (const double damping : {1.0, 1e-3, 1e-9}) {
      for (double& value : jacobian.reshaped()) value *= random.between(0.5, 2);
      Eigen::VectorXd b(columns);
      for (double& value : b) value = random.between(-1, 1);
      Eigen::VectorXd x = b;
      equations.factorize(sparse(jacobian), damping);
      equations.solve({x.data(), columns});
      ASSERT_LT(backward_error(jacobian, damping, x, b), 1e-14) << "trial " << trial;
    }
  }
}

TEST(NormalEquations, StayFiniteWhereRoundingSwallowsTheDamping) {
  const numeric::SparseRows jacobian = sparse(Eigen::MatrixXd::Constant(1, 2, 1e3));
  numeric::NormalEquations equations(jacobian);
  equations.factorize(jacobian, 1e-14);
  std::array x{3e6, 3e6};
  equations.solve(x);
  EXPECT_DOUBLE_EQ(x[0] + x[1], 3);
}

}  // namespace
}  // namespace gcs::test
