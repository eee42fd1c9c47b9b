#include "compiler/graph/chart.h"

#include <Eigen/Geometry>
#include <Eigen/SVD>

namespace gcs::graph {
namespace {

Eigen::Vector3d column(const Vec3& vector) { return {vector.x, vector.y, vector.z}; }

Vec3 spin_to(const Axes<double>& turned) {
  Eigen::Matrix3d matrix;
  matrix << column(turned.x), column(turned.y), column(turned.z);
  const Eigen::Quaterniond q(matrix);
  return (std::copysign(4.0, q.w()) / (1 + std::abs(q.w()))) * Vec3{q.x(), q.y(), q.z()};
}

Vec3 tilt_to(const Vec3& direction) {
  const double sine = std::hypot(direction.x, direction.y);
  const Vec3 axis = sine > 0 ? Vec3{-direction.y / sine, direction.x / sine, 0} : Vec3{1, 0, 0};
  return (4 * std::tan(std::atan2(sine, direction.z) / 4)) * axis;
}

}  // namespace

llvm::SmallVector<double, 6> chart_values(const ConstraintGraph& graph, EntityId entity,
                                          const Frame<double>& frame) {
  const Chart chart = graph.chart(entity);
  const Geometry& sketched = graph.sketch.geometry[entity];
  if (chart == Chart::Point) return {frame.at.x, frame.at.y, frame.at.z};
  const Axes<double> turned = sketched.axes.inverse()(frame.axes);
  if (chart == Chart::Body) {
    const Vec3 spin = spin_to(turned);
    return {frame.at.x, frame.at.y, frame.at.z, spin.x, spin.y, spin.z};
  }
  assert(is_axial(chart));
  const Vec3 tilt = tilt_to(turned.z);
  const Frame<double> tilted = charted<double>(Chart::Plane, {{}, sketched.axes}, {0.0, tilt.x, tilt.y}, 0);
  const Vec3 shift = tilted.axes.to_own(frame.at - sketched.at);
  if (chart == Chart::Plane) return {shift.z, tilt.x, tilt.y};
  return {shift.x, shift.y, tilt.x, tilt.y};
}

// Kabsch's method.
Axes<double> best_rotation(llvm::ArrayRef<std::pair<Vec3, Vec3>> pairs) {
  Eigen::Matrix3d correlation = Eigen::Matrix3d::Zero();
  for (const auto& [from, to] : pairs) correlation += column(to) * column(from).transpose();
  if (!std::isnormal(correlation.norm())) return kUnturned;
  correlation += 1e-9 * correlation.norm() * Eigen::Matrix3d::Identity();
  const Eigen::JacobiSVD<Eigen::Matrix3d> svd(correlation, Eigen::ComputeFullU | Eigen::ComputeFullV);
  Eigen::Matrix3d left = svd.matrixU();
  if (left.determinant() * svd.matrixV().determinant() < 0) left.col(2) *= -1;
  const Eigen::Matrix3d r = left * svd.matrixV().transpose();
  return {{r(0, 0), r(1, 0), r(2, 0)}, {r(0, 1), r(1, 1), r(2, 1)}, {r(0, 2), r(1, 2), r(2, 2)}};
}

}  // namespace gcs::graph
