#include "tests/compiler/residuals.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "compiler/model/arithmetic.h"
#include "compiler/model/incidence.h"
#include "compiler/model/vocabulary.h"

namespace gcs::test {
namespace {

constexpr double kDegree = std::numbers::pi / 180;

Vec3 vector_of(const Coordinates& at) { return {at[0], at[1], at[2]}; }
double degrees_between(const Vec3& a, const Vec3& b) {
  return std::atan2(norm(cross(a, b)), dot(a, b)) / kDegree;
}
double heading_of(const Vec3& way) { return std::atan2(way.y, way.x) / kDegree; }

/// Not a number counts as the largest.
double larger(double a, double b) { return std::isnan(a) || std::isnan(b) ? HUGE_VAL : std::max(a, b); }

}  // namespace

SolvedFigure::SolvedFigure(const Model& model, const Plan& plan, const Runner& runner,
                           const Settings& settings)
    : model_(model) {
  for (const Expr& expr : model.exprs) {
    double known = expr.value;
    if (expr.kind == ExprKind::Param) {
      const auto set = settings.find(expr.param.index);
      known = set != settings.end() ? set->second : values_[model.params[expr.param].definition];
    } else if (expr.left && !expr.measured) {
      known = evaluate(expr.kind, values_[expr.left], expr.right ? values_[expr.right] : 0);
    }
    values_.add(known);
  }

  Vec3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Vec3 high = -low;
  const std::size_t built_in = model.entities.size() - plan.entities.size();
  for (const EntityId id : model.entities.ids()) {
    Solid& solid = solids_[solids_.add({})];
    const Entity& entity = model.entities[id];
    for (std::size_t i = 0; entity.built_in() && i < entity.placement.direction.size(); ++i)
      solid.axis[i] = values_[entity.placement.direction[i]];
    if (entity.built_in()) continue;
    const Shape shape = runner.shape(id.index - built_in);
    solid = {vector_of(shape.at), vector_of(shape.direction), shape.radius};
    if (is(id, EntityKind::Segment)) solid = {part(id, 0), normalized(part(id, 1) - part(id, 0))};
    if (is(id, EntityKind::Body) || is(id, EntityKind::Frame)) {
      solid.axes = Axes<double>{vector_of(shape.rotation[0]), vector_of(shape.rotation[1]),
                                vector_of(shape.rotation[2])}
                       .inverse();
    }
    size_ = std::max(size_, 2 * solid.radius);
    for (std::size_t i = 0; i < 3 && !(is(id, EntityKind::Line) && model.space == 2); ++i) {
      low[i] = std::min(low[i], solid.at[i]);
      high[i] = std::max(high[i], solid.at[i]);
    }
  }
  const double far = low.x > high.x ? 0 : std::max(norm(low), norm(high));
  if (low.x <= high.x) size_ = std::max(size_, norm(high - low));
  size_ = size_ > 0 ? std::max(size_, 1e-4 * far) : far > 0 ? far : 1;
}

double SolvedFigure::value(ExprId root, const std::map<ExprId, int>& laps) const {
  const Expr& expr = model_.exprs[root];
  if (!expr.measured) return values_[root];
  if (expr.measurement != nullptr)
    return measure(expr.measurement->name, expr.entities) + (laps.contains(root) ? 360 * laps.at(root) : 0);
  return evaluate(expr.kind, value(expr.left, laps), expr.right ? value(expr.right, laps) : 0);
}

double SolvedFigure::offset(const Vec3& point, EntityId to) const {
  const Vec3 way = point - solids_[to].at;
  if (is(to, EntityKind::Plane)) return std::abs(dot(way, solids_[to].axis));
  return norm(is_straight(to) || is(to, EntityKind::Cylinder) ? across(way, solids_[to].axis) : way);
}

double SolvedFigure::gap(EntityId from, EntityId round) const {
  const double apart =
      is(from, EntityKind::Point) ? offset(solids_[from].at, round) : offset(solids_[round].at, from);
  const double a = solids_[from].radius;
  const double b = solids_[round].radius;
  return a > 0 ? std::max(apart - a - b, std::abs(a - b) - apart) : apart - b;
}

double SolvedFigure::distance(EntityId a, EntityId b) const {
  if (solids_[b].radius > 0) return solids_[a].radius > 0 ? std::max(gap(a, b), 0.0) : std::abs(gap(a, b));
  const Vec3 common = cross(solids_[a].axis, solids_[b].axis);
  if (model_.space == 3 && is_straight(a) && is_straight(b) && norm(common) > 1e-4)
    return std::abs(dot(solids_[a].at - solids_[b].at, normalized(common)));
  return offset(solids_[a].at, b);
}

double SolvedFigure::slant(EntityId a, EntityId b, bool parallel) const {
  const bool aligned = parallel == (is(a, EntityKind::Plane) == is(b, EntityKind::Plane));
  return aligned ? norm(cross(solids_[a].axis, solids_[b].axis))
                 : std::abs(dot(solids_[a].axis, solids_[b].axis));
}

DrawnEdge SolvedFigure::drawn(EntityId id) const {
  if (is(id, EntityKind::Arc)) return {part(id, 1), part(id, 2), part(id, 0), solids_[id].radius};
  if (!is(id, EntityKind::Segment)) return {solids_[id].at, solids_[id].at};
  std::array ends{part(id, 0), part(id, 1)};
  for (const Corner& corner : model_.corners) {
    const DrawnEdge cut = std::ranges::count(corner.sides, id) > 0 ? drawn(corner.cut) : DrawnEdge();
    for (std::size_t i = 0; i < 2; ++i) {
      if (corner.sides[i] == id)
        ends[corner.ends[i]] = offset(cut.start, id) < offset(cut.end, id) ? cut.start : cut.end;
    }
  }
  return {ends[0], ends[1]};
}

double SolvedFigure::measure_outline(std::string_view name, std::span<const EntityId> operands) const {
  const double radius = solids_[operands[0]].radius;
  if (operands.size() == 1) return std::numbers::pi * radius * (name == "area" ? radius : 2);
  std::vector<DrawnEdge> edges;
  double perimeter = 0;
  for (const EntityId id : operands) {
    if (!is(id, EntityKind::Point)) perimeter += edges.emplace_back(drawn(id)).length();
  }
  return name == "area" ? area_within(edges) : perimeter;
}

double SolvedFigure::clearance(EntityId a, EntityId b) const {
  const auto disc = [&](EntityId id) { return is(id, EntityKind::Circle) ? solids_[id].radius : 0; };
  return least_distance(drawn(a), drawn(b)) - disc(a) - disc(b);
}

double SolvedFigure::corner_miss(std::span<const EntityId> operands) const {
  const DrawnEdge cut = drawn(operands[0]);
  const Vec3 corner = solids_[operands[1]].at;
  const DrawnEdge first{corner, solids_[operands[2]].at};
  const DrawnEdge second{corner, solids_[operands[3]].at};
  double miss = std::min(first.distance_to(cut.start) + second.distance_to(cut.end),
                         first.distance_to(cut.end) + second.distance_to(cut.start));
  miss = larger(miss, std::abs(norm(cut.start - corner) - norm(cut.end - corner)));
  if (cut.radius > 0)
    miss = larger(miss, cut.sweep() < std::numbers::pi
                            ? std::abs(dot(normalized(cut.start - cut.center), cut.start - corner))
                            : HUGE_VAL);
  return miss / size_;
}

double SolvedFigure::symmetry_miss(EntityId a, EntityId b, EntityId mirror) const {
  const auto miss = [&](const Vec3& point, const Vec3& image) {
    const Vec3 way = point - solids_[mirror].at;
    const Vec3& axis = solids_[mirror].axis;
    const Vec3 off = is(mirror, EntityKind::Plane) ? dot(way, axis) * axis : across(way, axis);
    return norm(point - (2.0 * off) - image) / (2 * size_);
  };
  if (is(a, EntityKind::Segment))
    return std::min(larger(miss(part(a, 0), part(b, 0)), miss(part(a, 1), part(b, 1))),
                    larger(miss(part(a, 0), part(b, 1)), miss(part(a, 1), part(b, 0))));
  if (is(a, EntityKind::Arc))
    return larger(
        miss(drawn(a).at(0.5), drawn(b).at(0.5)),
        larger(miss(part(a, 0), part(b, 0)), std::abs(drawn(a).length() - drawn(b).length()) / (8 * size_)));
  return larger(miss(solids_[a].at, solids_[b].at), std::abs(solids_[a].radius - solids_[b].radius) / size_);
}

double SolvedFigure::measure(std::string_view name, std::span<const EntityId> operands) const {
  const EntityId a = operands.front();
  const EntityId b = operands.back();
  if (name == "area" || name == "perimeter") return measure_outline(name, operands);
  if (name == "clearance") return clearance(a, operands[1]);
  if (name == "distance") return distance(a, b);
  if (name == "turn") return heading_of(solids_[a].axes.to_own(solids_[b].axes.x));
  if (name == "travel") return solids_[a].axes.to_own(solids_[b].at - solids_[a].at).z;
  if (name == "radius" || name == "diameter") return (name == "radius" ? 1 : 2) * solids_[a].radius;
  if (name == "direction") return heading_of(solids_[a].axis);
  if (name.size() <= 2)
    return solids_[b].at[name.back() - 'x'] - (a == b ? 0 : solids_[a].at[name.back() - 'x']);
  if (is(a, EntityKind::Arc)) {
    const double sweep =
        std::fmod(720 + heading_of(part(a, 2) - part(a, 0)) - heading_of(part(a, 1) - part(a, 0)), 360);
    return name == "angle" ? sweep : sweep * kDegree * solids_[a].radius;
  }
  if (name == "length") return norm(part(a, 1) - part(a, 0));
  if (operands.size() == 3)
    return degrees_between(solids_[a].at - solids_[operands[1]].at, solids_[b].at - solids_[operands[1]].at);
  const double between = degrees_between(solids_[a].axis, solids_[b].axis);
  return is(a, EntityKind::Plane) == is(b, EntityKind::Plane) ? between : std::abs(90 - between);
}

double SolvedFigure::misplacement(EntityId id) const {
  const Entity& entity = model_.entities[id];
  const Placement& placement = entity.placement;
  const auto stated = [&](ExprId expr) { return placement.exact ? values_[expr] : model_.exprs[expr].value; };
  if (placement.radius) return std::abs(solids_[id].radius - stated(placement.radius)) / size_;
  if (placement.at.empty()) return 0;
  Vec3 at;
  Vec3 direction = placement.direction.empty() ? kUnturned.z : Vec3{};
  for (std::size_t i = 0; i < placement.at.size(); ++i) at[i] = stated(placement.at[i]);
  for (std::size_t i = 0; i < placement.direction.size(); ++i) direction[i] = stated(placement.direction[i]);
  const Solid frame = entity.body ? solids_[entity.body] : Solid();
  double miss = offset(frame.at + frame.axes(at), id) / size_;
  if (is(id, EntityKind::Body)) {
    const double half = placement.turn ? stated(placement.turn) * kDegree / 2 : 0;
    const Axes<double> axes = rotation_of(std::cos(half), std::sin(half) * normalized(direction));
    for (std::size_t i = 0; i < 3; ++i) miss = larger(miss, norm(axes[i] - solids_[id].axes[i]));
  } else if (is(id, EntityKind::Frame)) {
    miss = larger(miss, norm(frame.axes(normalized(direction)) - solids_[id].axes.z));
    Vec3 along;
    for (std::size_t i = 0; i < placement.x_axis.size(); ++i) along[i] = stated(placement.x_axis[i]);
    miss = larger(miss, std::abs(dot(frame.axes(along), solids_[id].axes.y)) / (1 + norm(along)));
  } else if (!is(id, EntityKind::Point)) {
    miss = larger(miss, norm(frame.axes(normalized(direction)) - solids_[id].axis));
  }
  return miss;
}

double SolvedFigure::declaration_miss(EntityId id) const {
  const Entity& entity = model_.entities[id];
  const Solid& solid = solids_[id];
  double miss = entity.placement.exact ? misplacement(id) : 0;
  const auto note = [&](double amount) { miss = larger(miss, std::abs(amount)); };
  if (!entity.has_own_pose()) note(norm(solid.at - part(id, 0)) / size_);
  if ((kind_set(entity.kind) & kWithRadius) != 0 && !(solid.radius > 0)) note(HUGE_VAL);
  if (is(id, EntityKind::Arc)) {
    for (const std::size_t end : {1, 2}) note((norm(part(id, end) - solid.at) - solid.radius) / size_);
  } else if (is(id, EntityKind::Body)) {
    for (const double off : {norm(solid.axes.x) - 1, norm(solid.axes.y) - 1, dot(solid.axes.x, solid.axes.y)})
      note(off);
  } else if (is_straight(id) || is(id, EntityKind::Plane)) {
    Vec3 way = entity.has_own_pose() ? solid.axis : part(id, 1) - part(id, 0);
    if (entity.parts.size() == 3) way = cross(way, part(id, 2) - part(id, 0));
    note(norm(normalized(way) - solid.axis));
  }
  return miss;
}

double SolvedFigure::relation_miss(std::string_view name, std::span<const EntityId> operands) const {
  const EntityId a = operands.front();
  const EntityId b = operands.back();
  if (name != "fix" && is(a, EntityKind::Frame)) return joint_miss(name, a, b);
  if (name == "fix") {
    double miss = misplacement(a);
    for (const EntityId& own : model_.entities[a].parts) miss = larger(miss, relation_miss(name, {&own, 1}));
    return miss;
  }
  if (name == "horizontal" || name == "vertical")
    return std::abs(
        (a == b ? solids_[a].axis : (solids_[b].at - solids_[a].at) / size_)[name == "vertical" ? 0 : 1]);
  if (name == "parallel" || name == "perpendicular") return slant(a, b, name == "parallel");
  if (name == "equal") {
    const std::string_view quantity = is(a, EntityKind::Segment) ? "length" : "radius";
    return std::abs(measure(quantity, {&a, 1}) - measure(quantity, {&b, 1})) / size_;
  }
  if (name == "midpoint" && is(b, EntityKind::Arc)) return norm(solids_[a].at - drawn(b).at(0.5)) / size_;
  if (name == "midpoint") {
    const Vec3 sum = operands.size() == 3 ? solids_[operands[1]].at + solids_[b].at : part(b, 0) + part(b, 1);
    return norm(solids_[a].at - (0.5 * sum)) / size_;
  }
  if (name == "symmetric") return symmetry_miss(a, operands[1], operands[2]);
  if (name == "fillet" || name == "chamfer") return corner_miss(operands);
  if (name == "within") return drawn(operands[1]).distance_to(solids_[a].at) / size_;
  const bool touches = name == "tangent" || (name == "on" && solids_[b].radius > 0);
  const bool has_axes = norm(solids_[a].axis) > 0 && norm(solids_[b].axis) > 0;
  return larger(std::abs(touches ? gap(a, b) : offset(solids_[a].at, b)) / size_,
                has_axes ? slant(a, b, true) : 0);
}

double SolvedFigure::relative(double amount, const Expr& left, const Expr& right) const {
  const Dimension dimension = (left.measured ? left : right).dimension.value_or(Dimension{});
  return amount * std::pow(kDegree, dimension.angle) / std::pow(size_, dimension.length);
}

double SolvedFigure::joint_miss(std::string_view name, EntityId a, EntityId b) const {
  const Axes<double> turned = solids_[a].axes.inverse()(solids_[b].axes);
  const Vec3 way = solids_[a].axes.to_own(solids_[b].at - solids_[a].at) / size_;
  const double apart = name == "slider" || name == "sleeve" ? std::hypot(way.x, way.y) : norm(way);
  const double tilt = name == "ball" ? 0 : norm(turned.z - kUnturned.z);
  return larger(larger(apart, tilt), name == "slider" || name == "weld" ? norm(turned.x - kUnturned.x) : 0);
}

// It holds if it does with some whole turns added to each of its turns.
double SolvedFigure::coupling_miss(const Constraint& constraint) const {
  constexpr int kMostLaps = 12;
  std::map<ExprId, int> laps;
  for (const ExprId side : {constraint.left, constraint.right}) {
    for (const ExprId part : measured_parts(model_, side)) {
      const MeasurementKind* kind = model_.exprs[part].measurement;
      if (kind != nullptr && kind->name == "turn") laps[part] = -kMostLaps;
    }
  }
  double least = HUGE_VAL;
  for (bool more = true; more;) {
    least =
        std::min(least, larger(std::abs(value(constraint.left, laps) - value(constraint.right, laps)), 0));
    more = std::ranges::any_of(laps, [](auto& lap) {
      lap.second = lap.second == kMostLaps ? -kMostLaps : lap.second + 1;
      return lap.second != -kMostLaps;
    });
  }
  return relative(least, model_.exprs[constraint.left], model_.exprs[constraint.right]);
}

double SolvedFigure::equation_miss(const Constraint& constraint) const {
  const double off = value(constraint.left) - value(constraint.right);
  const Dimensioning dimensioning = as_dimensioning(model_, constraint);
  if (!dimensioning) return coupling_miss(constraint);
  const std::string_view name = dimensioning.measurement->measurement->name;
  const auto& operands = dimensioning.measurement->entities;
  const double wanted = values_[dimensioning.value];
  if (name == "direction" || name == "turn") return std::abs(std::remainder(off, 360)) * kDegree;
  if (name == "angle" && model_.space == 2 && operands.size() > 1)
    return std::abs(measure(name, operands) - std::abs(std::remainder(wanted, 360))) * kDegree;
  if (name == "angle") return std::abs(off) * kDegree;
  if (name == "area") return std::abs(off) / (size_ * size_);
  // How deep two curves cross is a convention, and only that they do is judged.
  if (name == "clearance" && wanted < 0 && !is(operands[0], EntityKind::Circle) &&
      !is(operands[1], EntityKind::Circle))
    return measure(name, operands) / size_;
  const bool needs_parallel =
      name == "distance" && !is(operands[0], EntityKind::Point) &&
      (model_.space == 2 ? is_straight(operands[1]) : is(operands[1], EntityKind::Plane));
  return larger(std::abs(off) / size_, needs_parallel ? slant(operands[0], operands[1], true) : 0);
}

SolvedFigure::Miss SolvedFigure::worst() const {
  Miss worst;
  const auto note = [&](double amount, StatementId statement) {
    if (larger(amount, 0) > worst.amount) worst = {larger(amount, 0), statement};
  };
  for (const EntityId id : model_.entities.ids()) {
    if (!model_.entities[id].built_in()) note(declaration_miss(id), model_.entities[id].statement);
  }
  for (const Constraint& constraint : model_.constraints) {
    if (constraint.candidate) continue;
    note(constraint.relation != nullptr ? relation_miss(constraint.relation->name, constraint.operands)
                                        : equation_miss(constraint),
         constraint.statement);
  }
  for (const Limit& limit : model_.limits) {
    const double excess = (limit.at_most ? 1 : -1) * (value(limit.found) - value(limit.bound));
    note(relative(excess, model_.exprs[limit.found], model_.exprs[limit.bound]), limit.statement);
  }
  return worst;
}

}  // namespace gcs::test
