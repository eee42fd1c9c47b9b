#include "compiler/graph/elimination.h"

#include <gtest/gtest.h>

#include <Eigen/SVD>
#include <algorithm>
#include <array>

#include "tests/dense.h"

namespace gcs::test {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using Indices = std::vector<std::uint32_t>;

/// Padded to a square, which spares compiling a QR decomposition.
VectorXd singular_values(const MatrixXd& matrix) {
  const Eigen::Index size = std::max(matrix.rows(), matrix.cols());
  MatrixXd square = MatrixXd::Zero(size, size);
  square.topLeftCorner(matrix.rows(), matrix.cols()) = matrix;
  return Eigen::JacobiSVD<MatrixXd, Eigen::NoQRPreconditioner>(square).singularValues();
}

VectorXd dense(const std::vector<graph::Elimination::Entry>& entries, Eigen::Index size) {
  VectorXd vector = VectorXd::Zero(size);
  for (const auto& [index, value] : entries) vector[index] += value;
  return vector;
}

MatrixXd with_unit_rows(MatrixXd matrix) {
  for (auto row : matrix.rowwise()) {
    if (const double largest = row.cwiseAbs().maxCoeff(); largest > 0) row /= largest;
  }
  return matrix;
}

/// `vector` is 1 at `own` and 0 at the rest of `basis`, and the matrix maps it to nothing.
void expect_null_vector(const MatrixXd& matrix, const VectorXd& vector, const Indices& basis,
                        std::uint32_t own) {
  for (const std::uint32_t index : basis) EXPECT_EQ(vector[index], index == own ? 1 : 0);
  EXPECT_LT(matrix.lazyProduct(vector).norm(), 1e-9 * vector.norm());
}

/// Returns false, having checked nothing, if the rank is a matter of tolerance.
bool check_against_svd(const MatrixXd& matrix) {
  const MatrixXd scaled = with_unit_rows(matrix);
  const VectorXd values = singular_values(scaled);
  const Eigen::Index rank = (values.array() > 1e-4).count();
  if (rank != (values.array() > 1e-12).count()) return false;

  const graph::Elimination elimination(sparse(matrix), {}, {});
  EXPECT_EQ(elimination.free_columns().size(), matrix.cols() - rank);
  EXPECT_EQ(elimination.dependent_rows().size(), matrix.rows() - rank);
  for (const std::uint32_t column : elimination.free_columns()) {
    const VectorXd motion =
        dense(elimination.motion(std::array{graph::Elimination::Entry{column, 1}}), matrix.cols());
    expect_null_vector(scaled, motion, elimination.free_columns(), column);
  }
  for (const std::uint32_t row : elimination.dependent_rows()) {
    const VectorXd weights = dense(elimination.dependency(row), matrix.rows());
    expect_null_vector(scaled.transpose(), weights, elimination.dependent_rows(), row);
  }
  return true;
}

void check_many(MatrixXd (*make)(Random&)) {
  constexpr int kTrials = 400;
  Random random(1);
  int checked = 0;
  for (int trial = 0; trial < kTrials && !testing::Test::HasFailure(); ++trial) {
    SCOPED_TRACE(trial);
    checked += check_against_svd(make(random)) ? 1 : 0;
  }
  EXPECT_GT(checked, 0.9 * kTrials);
}

TEST(Elimination, AgreesWithTheSvdWhereRowsAreCombinationsOfOthers) {
  check_many([](Random& random) {
    const std::uint32_t rows = 1 + random.below(25);
    MatrixXd matrix = random_rows(random, rows, 1 + random.below(25));
    for (std::uint32_t left = random.below(4); left > 0; --left) {
      const auto [target, a, b] = std::array{random.below(rows), random.below(rows), random.below(rows)};
      matrix.row(target) = (matrix.row(a) + (random.between(0.5, 2) * matrix.row(b))).eval();
    }
    for (auto row : matrix.rowwise()) row *= std::pow(10, random.between(-2, 4));
    return matrix;
  });
}

// Points on a small grid often fall in line, so that counting bars gives the wrong rank.
TEST(Elimination, AgreesWithTheSvdOnBarsAndJointsInSpecialPositions) {
  check_many([](Random& random) {
    const std::uint32_t points = 3 + random.below(10);
    VectorXd at(2 * points);
    for (double& coordinate : at) coordinate = 0.7 * random.below(5);
    MatrixXd matrix = MatrixXd::Zero(1 + random.below(3 * points), 2 * points);
    for (auto row : matrix.rowwise()) {
      const auto [a, b] = std::array{2 * random.below(points), 2 * random.below(points)};
      row.segment<2>(a) = at.segment<2>(a) - at.segment<2>(b);
      row.segment<2>(b) = at.segment<2>(b) - at.segment<2>(a);
    }
    return matrix;
  });
}

TEST(Elimination, ADependencyLeavesOutRowsThatCancel) {
  const MatrixXd matrix{{1, 0.3, 0}, {0, 1, 0.7}, {1, 0, 0.9}, {0, 0.1, 0.07}};
  const graph::Elimination elimination(sparse(matrix), Indices{0, 0, 0, 1}, {});
  ASSERT_EQ(elimination.dependent_rows(), Indices{3});
  Indices rows;
  for (const graph::Elimination::Entry& entry : elimination.dependency(3)) rows.push_back(entry.index);
  EXPECT_EQ(rows, (Indices{3, 1}));
}

TEST(Elimination, RanksChooseTheDependentRowAndTheFreeColumn) {
  const numeric::SparseRows matrix = sparse(MatrixXd{{1, -1}, {2, -2}});
  const graph::Elimination first(matrix, Indices{1, 0}, Indices{0, 1});
  EXPECT_EQ(first.dependent_rows(), Indices{0});
  EXPECT_EQ(first.free_columns(), Indices{0});
  const graph::Elimination second(matrix, Indices{0, 1}, Indices{1, 0});
  EXPECT_EQ(second.dependent_rows(), Indices{1});
  EXPECT_EQ(second.free_columns(), Indices{1});
}

TEST(Elimination, ARowOfRoundingErrorsIsNoEquation) {
  const graph::Elimination elimination(sparse(MatrixXd{{1e-13, -3e-14}}), {}, {});
  EXPECT_EQ(elimination.dependent_rows(), Indices{0});
  EXPECT_EQ(elimination.free_columns(), (Indices{0, 1}));
}

TEST(Elimination, ALongRingHasOneDependencyAndOneMotion) {
  constexpr std::uint32_t kLength = 50000;
  numeric::SparseRows ring{.column_count = kLength};
  for (std::uint32_t i = 0; i < kLength; ++i) {
    ring.columns.insert(ring.columns.end(), {i, (i + 1) % kLength});
    ring.values.insert(ring.values.end(), {1, -1});
    ring.starts.push_back(2 * (i + 1));
  }
  const graph::Elimination elimination(ring, {}, {});
  ASSERT_EQ(elimination.dependent_rows().size(), 1U);
  ASSERT_EQ(elimination.free_columns().size(), 1U);
  EXPECT_EQ(elimination.dependency(elimination.dependent_rows()[0]).size(), kLength);
  const auto motion =
      elimination.motion(std::array{graph::Elimination::Entry{elimination.free_columns()[0], 2}});
  EXPECT_EQ(std::ranges::count(motion, 2.0, &graph::Elimination::Entry::value), kLength);
}

}  // namespace
}  // namespace gcs::test
