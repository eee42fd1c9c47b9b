#include "tests/compiler/drawn_edges.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gcs::test {
namespace {

constexpr double kFullTurn = 2 * std::numbers::pi;

double heading_of(const Vec3& way) { return std::atan2(way.y, way.x); }
double turn_between(const Vec3& a, const Vec3& b) {
  return std::fmod((2 * kFullTurn) + heading_of(b) - heading_of(a), kFullTurn);
}

/// The integral of (x dy - y dx) / 2 along it.
double swept_area(const DrawnEdge& edge) {
  if (edge.radius == 0) return cross(edge.start, edge.end).z / 2;
  return (cross(edge.center, edge.end - edge.start).z + (edge.radius * edge.length())) / 2;
}

}  // namespace

double DrawnEdge::sweep() const { return turn_between(start - center, end - center); }

Vec3 DrawnEdge::at(double fraction) const {
  if (radius == 0) return start + (fraction * (end - start));
  const double angle = heading_of(start - center) + (fraction * sweep());
  return center + (radius * Vec3{std::cos(angle), std::sin(angle)});
}

double DrawnEdge::distance_to(const Vec3& point) const {
  const double to_ends = std::min(norm(point - start), norm(point - end));
  if (radius > 0)
    return turn_between(start - center, point - center) < sweep() ? std::abs(norm(point - center) - radius)
                                                                  : to_ends;
  const double fraction = dot(point - start, end - start) / dot(end - start, end - start);
  return fraction > 0 && fraction < 1 ? norm(point - at(fraction)) : to_ends;
}

double area_within(std::span<const DrawnEdge> edges) {
  double least_gap = HUGE_VAL;
  double area = 0;
  for (const Vec3& first : {edges[0].start, edges[0].end}) {
    Vec3 pen = first;
    double gap = 0;
    double sum = 0;
    for (const DrawnEdge& edge : edges) {
      const bool forward = norm(edge.start - pen) <= norm(edge.end - pen);
      gap += norm((forward ? edge.start : edge.end) - pen);
      sum += forward ? swept_area(edge) : -swept_area(edge);
      pen = forward ? edge.end : edge.start;
    }
    if (gap < least_gap) area = std::abs(sum);
    least_gap = std::min(least_gap, gap);
  }
  return area;
}

double least_distance(const DrawnEdge& a, const DrawnEdge& b) {
  constexpr int kStretches = 24;
  double least = HUGE_VAL;
  for (int stretch = 0; stretch < kStretches; ++stretch) {
    double low = static_cast<double>(stretch) / kStretches;
    double high = static_cast<double>(stretch + 1) / kStretches;
    least = std::min({least, b.distance_to(a.at(low)), b.distance_to(a.at(high))});
    while (high - low > 1e-12) {
      const double third = (high - low) / 3;
      b.distance_to(a.at(low + third)) < b.distance_to(a.at(high - third)) ? high -= third : low += third;
    }
    least = std::min(least, b.distance_to(a.at(low)));
  }
  return least;
}

}  // namespace gcs::test
