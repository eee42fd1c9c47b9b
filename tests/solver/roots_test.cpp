// The root finders, on polynomials whose roots are planted or can be counted in another way.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include "solver/numeric/harmonics.h"
#include "solver/numeric/quadrics.h"
#include "tests/random.h"

namespace gcs::test {
namespace {

using Place = std::complex<double>;
using Quadrics = std::vector<numeric::Quadric>;
using Points = std::vector<numeric::QuadricPoint>;

constexpr double kTurn = 2 * std::numbers::pi;
constexpr std::uint64_t kSeeds = 300;
constexpr double kSimple = 1e-9;
/// A double root is only known to the square root of the rounding.
constexpr double kDouble = 1e-6;

numeric::Zeros zeros_of(std::size_t harmonics, const auto& function) {
  std::vector<double> samples;
  for (const numeric::Phase phase : numeric::sample_phases(harmonics))
    samples.push_back(function(std::atan2(phase.sine, phase.cosine)));
  return numeric::find_zeros(samples);
}

/// Of the polynomial that is zero at just these angles, an even number of them.
numeric::Zeros planted_zeros(std::size_t harmonics, const std::vector<double>& angles, double factor = 1) {
  return zeros_of(harmonics, [&](double at) {
    double value = factor;
    for (const double angle : angles) value *= std::sin((at - angle) / 2);
    return value;
  });
}

double gap(numeric::Phase phase, double angle) {
  return std::abs(Place(phase.cosine, phase.sine) - std::polar(1.0, angle));
}

void expect_zeros(const numeric::Zeros& zeros, const std::vector<double>& angles, double slack) {
  for (const double angle : angles) {
    EXPECT_TRUE(
        std::ranges::any_of(zeros.phases, [&](numeric::Phase phase) { return gap(phase, angle) <= slack; }))
        << "none at " << angle;
  }
  for (const numeric::Phase phase : zeros.phases) {
    EXPECT_TRUE(std::ranges::any_of(angles, [&](double angle) { return gap(phase, angle) <= slack; }))
        << "one more at " << std::atan2(phase.sine, phase.cosine);
  }
}

TEST(FindZeros, FindsPlantedZerosOfEveryDegreeAndAtAnyScale) {
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<double> angles(2 * (1 + (seed % numeric::kMostHarmonics)));
    const double sector = kTurn / static_cast<double>(angles.size());
    double start = random.between(0, kTurn);
    for (double& angle : angles) angle = (start += sector) + random.between(0, 0.9 * sector);
    const double factor = std::pow(10, random.between(-30, 30));
    for (const std::size_t harmonics : {angles.size() / 2, numeric::kMostHarmonics}) {
      const numeric::Zeros zeros = planted_zeros(harmonics, angles, factor);
      EXPECT_EQ(zeros.degree, angles.size());
      EXPECT_EQ(zeros.phases.size(), angles.size());
      expect_zeros(zeros, angles, kSimple);
    }
  }
}

// The tangent of the half angle has no value at a half turn.
TEST(FindZeros, FindsZerosAtTheSamplesAndAtAHalfTurn) {
  const std::vector<double> angles = {0, kTurn / 5, kTurn / 2, 4 * kTurn / 5};
  expect_zeros(planted_zeros(2, angles), angles, kSimple);
}

TEST(FindZeros, FindsADoubleZeroWhicheverWayItIsRounded) {
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    const double at = Random(seed).between(0, kTurn);
    const std::vector<double> angles = {at, at, at + 2, at + 4};
    expect_zeros(planted_zeros(2, angles), angles, kDouble);
  }
}

TEST(FindZeros, FindsNoneWhereThereAreNoneOrTheyAreNotIsolated) {
  const numeric::Zeros above = zeros_of(3, [](double at) { return 1.001 + std::cos(3 * at); });
  EXPECT_EQ(above.degree, 6U);
  EXPECT_TRUE(above.phases.empty());
  for (const double constant : {0.0, 2.0, HUGE_VAL, std::nan("")}) {
    const numeric::Zeros zeros = zeros_of(3, [&](double /*at*/) { return constant; });
    EXPECT_EQ(zeros.degree, 0U) << constant;
    EXPECT_TRUE(zeros.phases.empty()) << constant;
  }
}

/// constant + slope . x
struct Linear {
  numeric::QuadricPoint slope{};
  double constant = 0;
};

/// The sum of the products of each pair, and a constant.
numeric::Quadric sum_of_products(const std::vector<std::array<Linear, 2>>& pairs, double constant) {
  numeric::Quadric sum{.value = constant};
  for (const auto& [a, b] : pairs) {
    sum.value += a.constant * b.constant;
    for (std::size_t i = 0; i < numeric::kMostQuadrics; ++i) {
      sum.gradient[i] += (a.constant * b.slope[i]) + (b.constant * a.slope[i]);
      for (std::size_t j = 0; j < numeric::kMostQuadrics; ++j)
        sum.hessian[i][j] += (a.slope[i] * b.slope[j]) + (a.slope[j] * b.slope[i]);
    }
  }
  return sum;
}

numeric::Quadric sphere(std::size_t unknowns, const numeric::QuadricPoint& center, double radius) {
  std::vector<std::array<Linear, 2>> squares;
  for (std::size_t i = 0; i < unknowns; ++i) {
    Linear offset{.constant = -center[i]};
    offset.slope[i] = 1;
    squares.push_back({offset, offset});
  }
  return sum_of_products(squares, -radius * radius);
}

/// weights . (x^2, y^2, z^2) = level
numeric::Quadric diagonal(const numeric::QuadricPoint& weights, double level) {
  numeric::Quadric quadric{.value = -level};
  for (std::size_t i = 0; i < numeric::kMostQuadrics; ++i) quadric.hessian[i][i] = 2 * weights[i];
  return quadric;
}

double value_at(const numeric::Quadric& quadric, const numeric::QuadricPoint& at) {
  double value = quadric.value;
  for (std::size_t i = 0; i < numeric::kMostQuadrics; ++i) {
    value += quadric.gradient[i] * at[i];
    for (std::size_t j = 0; j < numeric::kMostQuadrics; ++j)
      value += 0.5 * at[i] * quadric.hessian[i][j] * at[j];
  }
  return value;
}

double distance(const numeric::QuadricPoint& a, const numeric::QuadricPoint& b) {
  return std::hypot(std::hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2], a[3] - b[3]);
}

void expect_among(const numeric::QuadricRoots& found, const Points& wanted, double slack) {
  for (const numeric::QuadricPoint& point : wanted) {
    const auto is_near = [&](const numeric::QuadricRoot& root) { return distance(root.at, point) <= slack; };
    EXPECT_EQ(std::ranges::count_if(found.roots, is_near), 1) << testing::PrintToString(point);
  }
}

void expect_roots(const Quadrics& quadrics, const Points& wanted, double slack = kSimple) {
  const numeric::QuadricRoots found = numeric::intersect_quadrics(quadrics);
  EXPECT_GT(found.degree, 0U);
  EXPECT_EQ(found.roots.size(), wanted.size());
  expect_among(found, wanted, slack);
}

/// Pairs of parallel planes, which meet in the corners of a slanted box: as many roots as there can be.
struct Box {
  Box(std::size_t unknowns, double size, Random& random) : corners(std::size_t{1} << unknowns) {
    // The unknowns are sheared: form i is x[i] plus a mix of those before it.
    for (std::size_t i = 0; i < unknowns; ++i) {
      Linear form;
      form.slope[i] = 1;
      for (std::size_t j = 0; j < i; ++j) form.slope[j] = random.between(-1, 1);
      const std::array levels{size * random.between(-2, -0.2), size * random.between(0.2, 2)};
      quadrics.push_back(sum_of_products({{Linear{form.slope, -levels[0]}, {form.slope, -levels[1]}}}, 0));
      for (std::size_t corner = 0; corner < corners.size(); ++corner) {
        corners[corner][i] = levels[(corner >> i) & 1U];
        for (std::size_t j = 0; j < i; ++j) corners[corner][i] -= form.slope[j] * corners[corner][j];
      }
    }
  }

  Quadrics quadrics;
  Points corners;
};

TEST(Quadrics, FindsAllFourOrEightRootsAtAnyScale) {
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const double size = std::pow(10, random.between(-6, 6));
    const Box box(2 + (seed % 2), size, random);
    expect_roots(box.quadrics, box.corners, kSimple * size);
  }
}

TEST(Quadrics, FindsARootThatIsPlantedInAnyQuadrics) {
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Quadrics quadrics(2 + (seed % 2));
    numeric::QuadricPoint planted{};
    for (std::size_t i = 0; i < quadrics.size(); ++i) planted[i] = random.between(-1, 1);
    for (numeric::Quadric& quadric : quadrics) {
      for (std::size_t i = 0; i < quadrics.size(); ++i) {
        quadric.gradient[i] = random.between(-1, 1);
        for (std::size_t j = 0; j <= i; ++j)
          quadric.hessian[i][j] = quadric.hessian[j][i] = random.between(-1, 1);
      }
      quadric.value = -value_at(quadric, planted);
    }
    const numeric::QuadricRoots found = numeric::intersect_quadrics(quadrics);
    expect_among(found, {planted}, kSimple);
    EXPECT_EQ(found.roots.size() % 2, 0U) << "the complex roots come in pairs";
    for (const numeric::QuadricRoot& root : found.roots) {
      const double reach = 1 + distance(root.at, {});
      for (const numeric::Quadric& quadric : quadrics)
        EXPECT_NEAR(value_at(quadric, root.at), 0, kSimple * reach * reach);
    }
  }
}

TEST(Quadrics, TellsApartRootsThatShareCoordinates) {
  expect_roots({diagonal({1, 1}, 5), diagonal({1, 4}, 8)}, {{2, 1}, {2, -1}, {-2, 1}, {-2, -1}});
  expect_roots(
      {diagonal({1, 1, 1}, 3), diagonal({1, 2, 3}, 6), diagonal({1, -1, 2}, 2)},
      {{1, 1, 1}, {1, 1, -1}, {1, -1, 1}, {1, -1, -1}, {-1, 1, 1}, {-1, 1, -1}, {-1, -1, 1}, {-1, -1, -1}});
}

TEST(Quadrics, TheTwoMeetingsOfCirclesHaveOppositeOrientations) {
  const Quadrics circles = {sphere(2, {0, 0}, 5), sphere(2, {8, 0}, 5)};
  expect_roots(circles, {{4, 3}, {4, -3}});
  for (const numeric::QuadricRoot& root : numeric::intersect_quadrics(circles).roots)
    EXPECT_NEAR(root.determinant, std::copysign(24.0 / 25, root.at[1]), kSimple);
}

TEST(Quadrics, GivesADoubleRootOnce) {
  expect_roots({sphere(2, {0, 0}, 1), sphere(2, {3, 0}, 2)}, {{1, 0}}, kDouble);
  expect_roots({diagonal({1, 1}, 1), diagonal({1, 4}, 4)}, {{0, 1}, {0, -1}}, kDouble);
  expect_roots({diagonal({1, 1, 1}, 2), diagonal({1, 2, 3}, 3), diagonal({1, -1, 2}, 0)},
               {{1, 1, 0}, {1, -1, 0}, {-1, 1, 0}, {-1, -1, 0}}, kDouble);
}

TEST(Quadrics, FindsNoRootOfCurvesThatMiss) {
  expect_roots({sphere(2, {0, 0}, 1), sphere(2, {3.001, 0}, 2)}, {});
  expect_roots({diagonal({1, 1, 1}, 1), diagonal({1, 2, 3}, 6), diagonal({1, -1, 2}, 2)}, {});
}

TEST(Quadrics, HasNoDegreeIfTheRootsAreNotIsolatedOrTheKindIsUnknown) {
  const numeric::Quadric ellipse = diagonal({1, 4}, 8);
  const numeric::Quadric ball = sphere(4, {1, 2, 3, 4}, 5);
  for (const Quadrics& quadrics :
       {Quadrics{}, Quadrics{ellipse}, Quadrics{ellipse, ellipse}, Quadrics(5, ball),
        Quadrics{diagonal({1, 1, 1}, 3), diagonal({1, 2, 3}, 6), diagonal({2, 3, 4}, 9)},
        Quadrics{ball, diagonal({1, 2, 3, 4}, 9), diagonal({4, 1, 1, 2}, 9), diagonal({1, 5, 1, 3}, 9)}}) {
    const numeric::QuadricRoots found = numeric::intersect_quadrics(quadrics);
    EXPECT_EQ(found.degree, 0U) << quadrics.size();
    EXPECT_TRUE(found.roots.empty()) << quadrics.size();
  }
}

/// A rigid part on three legs. The unknowns are the cosine and sine of its turn, and its shift.
struct Platform {
  std::array<Place, 3> feet;
  std::array<Place, 3> heads;  ///< In its own frame.

  /// With legs as long as they are in this pose.
  Quadrics quadrics(const numeric::QuadricPoint& pose) const {
    Quadrics all = {sphere(2, {}, 1)};
    for (std::size_t i = 0; i < 3; ++i) {
      const Linear dx{{heads[i].real(), -heads[i].imag(), 1, 0}, -feet[i].real()};
      const Linear dy{{heads[i].imag(), heads[i].real(), 0, 1}, -feet[i].imag()};
      numeric::Quadric& leg = all.emplace_back(sum_of_products({{dx, dx}, {dy, dy}}, 0));
      leg.value -= value_at(leg, pose);
    }
    return all;
  }
};

numeric::QuadricPoint pose_of(double angle, Place shift) {
  return {std::cos(angle), std::sin(angle), shift.real(), shift.imag()};
}

TEST(Quadrics, FindsThePlantedPoseOfAPlatform) {
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto place = [&] { return Place{random.between(-2, 2), random.between(-2, 2)}; };
    const Platform platform{{place(), place(), place()}, {place(), place(), place()}};
    const double angle = random.between(0, kTurn);
    const numeric::QuadricPoint planted = pose_of(angle, place());
    const Quadrics quadrics = platform.quadrics(planted);
    const numeric::QuadricRoots found = numeric::intersect_quadrics(quadrics);
    EXPECT_EQ(found.degree, 6U);
    expect_among(found, {planted}, kSimple);
    // Round the circle of turns, the eliminant crosses zero as often upward as downward.
    EXPECT_EQ(2 * std::ranges::count_if(found.roots, [](const auto& root) { return root.determinant > 0; }),
              found.roots.size());
    for (const numeric::QuadricRoot& root : found.roots) {
      for (const numeric::Quadric& quadric : quadrics) EXPECT_NEAR(value_at(quadric, root.at), 0, kSimple);
    }
  }
}

// Feet in a row and heads in a row: each pose has a mirror image, and at no turn both have the same one.
TEST(Quadrics, FindsBothPosesOfAPlatformThatShareATurn) {
  const Platform platform{{Place(0), Place(2), Place(5)}, {Place(0), Place(1), Place(2)}};
  const numeric::QuadricPoint above = pose_of(0, {1, 2});
  expect_among(numeric::intersect_quadrics(platform.quadrics(above)), {above, pose_of(0, {1, -2})}, kDouble);
}

}  // namespace
}  // namespace gcs::test
