#include "solver/numeric/quadrics.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <optional>

namespace gcs::numeric {
namespace {

template <int N>
using Vec = Eigen::Matrix<double, N, 1>;
template <int N>
using Mat = Eigen::Matrix<double, N, N>;
/// A quadric in N unknowns is (x, 1) . M (x, 1), with M of size 1.
template <int N>
using System = std::array<Mat<N + 1>, N>;
template <int N>
using Candidates = Few<Vec<N>, 4 * kMostHarmonics>;

/// An eliminant below this fraction of its terms has vanished.
constexpr double kVanished = 1e-10;
/// A candidate with a larger residual is the other root of a back-substitution.
constexpr double kPlausible = 1e-2;
constexpr double kSameRoot = 1e-7;

/// The eliminant's value, and the size of its terms.
struct Sample {
  double value;
  double size;
};

template <class Eliminant>
Zeros zeros_of(std::size_t harmonics, Eliminant eliminant) {
  std::array<double, (2 * kMostHarmonics) + 1> samples{};
  std::size_t count = 0;
  Sample largest{0, 0};
  for (const Phase phase : sample_phases(harmonics)) {
    const Sample sample = eliminant(phase);
    samples[count++] = sample.value;
    largest = {std::max(largest.value, std::abs(sample.value)), std::max(largest.size, sample.size)};
  }
  return largest.value > kVanished * largest.size ? find_zeros(std::span(samples).first(count)) : Zeros{};
}

/// An eliminant of even degree in a hidden pair (t, w) has twice its angle.
Vec<2> halved(Phase phase) {
  return (phase.cosine >= 0 ? Vec<2>(phase.sine, 1 + phase.cosine) : Vec<2>(1 - phase.cosine, phase.sine))
      .normalized();
}

/// Turns the unknowns so that a symmetric figure's roots differ in the hidden one. It is its own inverse.
template <int N>
Mat<N + 1> skew() {
  Vec<N + 1> normal = Vec<4>(0.5377, -0.2859, 0.7932, 0).head<N + 1>();
  normal[N] = 0;
  return Mat<N + 1>::Identity() - (2 / normal.squaredNorm() * normal * normal.transpose());
}

/// Of a x^2 + 2 b x + c; the vertex twice if it has none.
std::array<double, 2> quadratic_roots(double a, double b, double c) {
  const double discriminant = (b * b) - (a * c);
  if (discriminant <= 0) return {-b / a, -b / a};
  const double q = -b - std::copysign(std::sqrt(discriminant), b);
  return {q / a, c / q};
}

std::size_t eliminate(System<2> conics, Candidates<2>& candidates) {
  const Mat<3> turn = skew<2>();
  for (Mat<3>& conic : conics) conic = turn * conic * turn;
  const auto in_x = [](const Mat<3>& conic, const Vec<2>& hidden) {
    return Vec<3>(conic(0, 0), conic.row(0).tail<2>().dot(hidden),
                  hidden.dot(conic.bottomRightCorner<2, 2>() * hidden));
  };
  const Zeros zeros = zeros_of(2, [&](Phase phase) {
    const Vec<3> p = in_x(conics[0], halved(phase));
    const Vec<3> q = in_x(conics[1], halved(phase));
    const Vec<3> minors = p.cross(q);
    return Sample{(minors[1] * minors[1]) - (4 * minors[0] * minors[2]),
                  (minors[1] * minors[1]) + std::abs(4 * minors[0] * minors[2])};
  });
  const Mat<3>& steeper = conics[std::abs(conics[0](0, 0)) > std::abs(conics[1](0, 0)) ? 0 : 1];
  for (const Phase phase : zeros.phases) {
    const Vec<2> hidden = halved(phase);
    const Vec<3> p = in_x(steeper, hidden);
    for (const double x : quadratic_roots(p[0], p[1], p[2])) {
      candidates.add(turn.topLeftCorner<2, 2>() * Vec<2>(x, hidden[0]) / hidden[1]);
    }
  }
  return zeros.degree;
}

// Where three conics meet, the derivatives of their Jacobian's determinant vanish too. That makes six
// equations that are linear in the six monomials (Salmon).
Sample resultant(const std::array<Mat<3>, 3>& conics) {
  std::array<Mat<3>, 3> derivatives{Mat<3>::Zero(), Mat<3>::Zero(), Mat<3>::Zero()};
  for (int term = 0; term < 27; ++term) {
    const int i = term / 9;
    const int j = term / 3 % 3;
    const int k = term % 3;
    const double coefficient = conics[0].col(i).dot(conics[1].col(j).cross(conics[2].col(k)));
    derivatives[i](j, k) += coefficient;
    derivatives[j](i, k) += coefficient;
    derivatives[k](i, j) += coefficient;
  }
  Mat<6> matrix;
  for (int row = 0; row < 6; ++row) {
    const Mat<3>& m = row < 3 ? conics[row] : derivatives[row - 3];
    matrix.row(row) << m(0, 0), m(1, 1), m(2, 2), m(0, 1) + m(1, 0), m(0, 2) + m(2, 0), m(1, 2) + m(2, 1);
  }
  return {matrix.determinant(), 1e-2 * matrix.rowwise().norm().prod()};
}

std::size_t eliminate(System<3> quadrics, Candidates<3>& candidates) {
  const Mat<4> turn = skew<3>();
  for (Mat<4>& quadric : quadrics) quadric = turn * quadric * turn;
  const auto sections = [&](const Vec<2>& hidden) {
    Eigen::Matrix<double, 4, 3> plane = Eigen::Matrix<double, 4, 3>::Identity();
    plane.col(2).tail<2>() = hidden;
    std::array<Mat<3>, 3> conics;
    for (std::size_t i = 0; i < 3; ++i) conics[i] = plane.transpose() * quadrics[i] * plane;
    return conics;
  };
  const Zeros zeros = zeros_of(4, [&](Phase phase) { return resultant(sections(halved(phase))); });
  for (const Phase phase : zeros.phases) {
    const Vec<2> hidden = halved(phase);
    const std::array<Mat<3>, 3> conics = sections(hidden);
    Candidates<2> in_plane;
    eliminate(System<2>{conics[0] + (0.43 * conics[2]), conics[1] - (0.71 * conics[2])}, in_plane);
    for (const Vec<2>& point : in_plane) {
      const Vec<3> ray = point.homogeneous().normalized();
      if (std::ranges::any_of(conics,
                              [&](const Mat<3>& conic) { return std::abs(ray.dot(conic * ray)) > 1e-3; }))
        continue;
      candidates.add(turn.topLeftCorner<3, 3>() * Vec<3>(point[0], point[1], hidden[0]) / hidden[1]);
    }
  }
  return zeros.degree;
}

/// The last three equations, with their shared quadratic part left in one alone.
class Platform {
 public:
  explicit Platform(const System<4>& quadrics) : legs_{quadrics[1], quadrics[2], quadrics[3]} {
    const Mat<5>& circle = quadrics[0];
    center_ = -circle.col(4).head<2>() / circle(0, 0);
    radius_ = std::sqrt(center_.squaredNorm() - (circle(4, 4) / circle(0, 0)));
    std::swap(legs_[0], *std::ranges::max_element(legs_, {},
                                                  [](const Mat<5>& leg) { return bend(leg).squaredNorm(); }));
    const Mat<2> shared = bend(legs_[0]);
    curved_ = shared.norm() > 1e-9;
    fits_ = std::abs(circle(0, 0) - circle(1, 1)) + std::abs(circle(0, 1)) + circle.middleRows<2>(2).norm() <
            1e-9;
    for (Mat<5>& leg : std::span(legs_).subspan(1)) {
      if (curved_) leg -= bend(leg).cwiseProduct(shared).sum() / shared.squaredNorm() * legs_[0];
      fits_ &= bend(leg).norm() < 1e-9;
    }
  }

  bool fits() const { return fits_; }

  /// The first leg, at the point where the other two meet.
  Sample eliminant(Phase phase) const {
    const Vec<3> own = line(0, phase);
    const Vec<3> meet = line(1, phase).cross(line(2, phase));
    if (!curved_) return {own.dot(meet), own.norm() * meet.norm()};
    const double square = meet.head<2>().dot(bend(legs_[0]) * meet.head<2>());
    return {square + (meet[2] * own.dot(meet)),
            std::abs(square) + (std::abs(meet[2]) * own.norm() * meet.norm())};
  }

  // In a symmetric platform the two lines are one, and both of its points on the first leg are roots.
  void put_back(Phase phase, Candidates<4>& candidates) const {
    const auto add = [&](const Vec<2>& point) {
      candidates.add((Vec<4>() << on_circle(phase), point).finished());
    };
    const std::array lines{line(0, phase), line(1, phase), line(2, phase)};
    const Vec<3> meet = lines[1].cross(lines[2]);
    const Vec<3>& firmer = lines[lines[1].head<2>().squaredNorm() > lines[2].head<2>().squaredNorm() ? 1 : 2];
    if (std::abs(meet[2]) > 1e-3 * firmer.head<2>().squaredNorm()) {
      add(meet.hnormalized());
      return;
    }
    const Vec<2> along(-firmer[1], firmer[0]);
    const Vec<2> foot = -firmer[2] / along.squaredNorm() * firmer.head<2>();
    const Mat<2> shared = bend(legs_[0]);
    for (const double t :
         quadratic_roots(along.dot(shared * along), along.dot((shared * foot) + (0.5 * lines[0].head<2>())),
                         foot.dot(shared * foot) + lines[0].dot(foot.homogeneous()))) {
      add(foot + (t * along));
    }
  }

 private:
  static Mat<2> bend(const Mat<5>& leg) { return leg.block<2, 2>(2, 2); }
  Vec<2> on_circle(Phase phase) const { return center_ + (radius_ * Vec<2>(phase.cosine, phase.sine)); }
  /// A leg's linear and constant parts.
  Vec<3> line(std::size_t leg, Phase phase) const {
    const Vec<2> at = on_circle(phase);
    const Vec<5> image = (legs_[leg].leftCols<2>() * at) + legs_[leg].col(4);
    return {2 * image[2], 2 * image[3], image.head<2>().dot(at) + image[4]};
  }

  std::array<Mat<5>, 3> legs_;
  Vec<2> center_;
  double radius_;
  bool curved_;
  bool fits_;
};

std::size_t eliminate(const System<4>& quadrics, Candidates<4>& candidates) {
  const Platform platform(quadrics);
  if (!platform.fits()) return 0;
  const Zeros zeros = zeros_of(kMostHarmonics, [&](Phase phase) { return platform.eliminant(phase); });
  for (const Phase phase : zeros.phases) platform.put_back(phase, candidates);
  return zeros.degree;
}

/// Newton's method, for as long as each step is far shorter than the last. Returns the determinant.
template <int N>
std::optional<double> polish(const System<N>& quadrics, Vec<N>& point) {
  double last = HUGE_VAL;
  for (int count = 0; count < 40; ++count) {
    Mat<N> jacobian;
    Vec<N> residuals;
    for (int i = 0; i < N; ++i) {
      const Vec<N + 1> image = (quadrics[i].template leftCols<N>() * point) + quadrics[i].col(N);
      jacobian.row(i) = 2 * image.template head<N>();
      residuals[i] = image.template head<N>().dot(point) + image[N];
    }
    const double reach = 1 + point.squaredNorm();
    if (!(residuals.norm() <= kPlausible * reach)) return std::nullopt;
    const Vec<N> step = jacobian.inverse() * residuals;
    const double length = step.norm();
    const bool stalled = !(length < 0.7 * last);
    if (stalled && residuals.norm() > 1e-13 * reach) return std::nullopt;
    if (!stalled) point -= step;
    if (stalled || length * length <= 1e-20 * reach)
      return jacobian.determinant() / std::sqrt(jacobian.rowwise().squaredNorm().prod());
    last = length;
  }
  return std::nullopt;
}

/// A typical radius of curvature, which is how far apart roots tend to lie.
double natural_scale(std::span<const Quadric> quadrics) {
  double slopes = 0;
  double count = 0;
  for (const Quadric& quadric : quadrics) {
    const double bend = Eigen::Map<const Mat<4>>(quadric.hessian[0].data()).norm();
    const double radius = (Eigen::Map<const Vec<4>>(quadric.gradient.data()).norm() / bend) +
                          std::sqrt(std::abs(quadric.value) / bend);
    if (!std::isnormal(radius)) continue;
    slopes += 1 / radius;
    ++count;
  }
  return count > 0 ? 2 * count / slopes : 1;
}

template <int N>
QuadricRoots intersect(std::span<const Quadric> quadrics) {
  const double scale = natural_scale(quadrics);
  System<N> system;
  for (int i = 0; i < N; ++i) {
    const Quadric& quadric = quadrics[i];
    const Vec<N> half_gradient = 0.5 * scale * Eigen::Map<const Vec<N>>(quadric.gradient.data());
    system[i] << 0.5 * scale * scale *
                     Eigen::Map<const Mat<4>>(quadric.hessian[0].data()).topLeftCorner<N, N>(),
        half_gradient, half_gradient.transpose(), quadric.value;
    system[i].normalize();
  }
  Candidates<N> candidates;
  QuadricRoots found{.degree = eliminate(system, candidates)};
  for (Vec<N> point : candidates) {
    // Further out lie the roots at infinity, moved by rounding.
    const std::optional<double> determinant = point.norm() < 1e6 ? polish<N>(system, point) : std::nullopt;
    const auto is_same = [&](const QuadricRoot& root) {
      return (Eigen::Map<const Vec<N>>(root.at.data()) - (scale * point)).norm() <=
             kSameRoot * scale * (1 + point.norm());
    };
    if (!determinant || std::ranges::any_of(found.roots, is_same)) continue;
    QuadricRoot root{{}, *determinant};
    Eigen::Map<Vec<N>>(root.at.data()) = scale * point;
    found.roots.add(root);
  }
  return found;
}

}  // namespace

QuadricRoots intersect_quadrics(std::span<const Quadric> quadrics) {
  switch (quadrics.size()) {
    case 2:
      return intersect<2>(quadrics);
    case 3:
      return intersect<3>(quadrics);
    case 4:
      return intersect<4>(quadrics);
    default:
      return {};
  }
}

}  // namespace gcs::numeric
