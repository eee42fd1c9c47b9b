// The measurements by which a solved figure in space could be held.
//
// Angles come before offsets, and those of one direction together, so that whatever is held is turned first
// and then moved, both in closed form.
#include <algorithm>
#include <cmath>
#include <set>

#include "compiler/completion/suggestions/suggesters.h"

namespace gcs::completion::inline suggestions::spatial {
namespace {

/// A sine, or a fraction of the figure, below which there is a relation and no dimension.
constexpr double kExact = 1e-9;
/// An angle with a smaller sine, or a radial distance that is a smaller fraction of the figure, holds poorly.
constexpr double kFlat = 0.1;
constexpr double kClose = 0.02;
/// Of each of points and directions, beside the datums.
constexpr std::size_t kMostFeatures = 4;

class Dimensions {
 public:
  explicit Dimensions(Offers& offers) : offers_(offers), figure_(offers.figure()) {}

  void sizes();
  void neighbours_of(EntityId point);
  void hold(const Joint& joint);
  void places_by_base();

 private:
  bool is(EntityId id, EntityKind kind) const { return figure_.is(id, kind); }
  double apart(EntityId a, EntityId b) const {
    return norm(figure_.place(a) - figure_.place(b)) / figure_.size();
  }
  void offer(Kind kind, double cost, std::string_view name, std::initializer_list<EntityId> operands,
             std::optional<double> value = {});
  void offer_corner(double cost, EntityId from, EntityId corner, EntityId to);
  void offer_angle(Kind kind, double cost, EntityId a, EntityId b);
  void offer_distance(Kind kind, double cost, EntityId a, EntityId b);
  void offer_gap(Kind kind, double cost, EntityId a, EntityId b);
  /// The first few of each sort, and the datums.
  std::vector<EntityId> few(std::vector<EntityId> features) const;
  const std::vector<EntityId>& ground();

  Offers& offers_;
  const Figure& figure_;
  std::vector<EntityId> ground_;
  std::set<std::pair<std::string_view, llvm::SmallVector<EntityId, 3>>> offered_;
};

void Dimensions::offer(Kind kind, double cost, std::string_view name,
                       std::initializer_list<EntityId> operands, std::optional<double> value) {
  if (offered_.emplace(name, operands).second) offers_.add(kind, cost, {name, operands, value});
}

void Dimensions::offer_corner(double cost, EntityId from, EntityId corner, EntityId to) {
  if (from == to || std::min(apart(from, corner), apart(to, corner)) < 1e-6) return;
  const Vec3 a = normalized(figure_.place(from) - figure_.place(corner));
  const Vec3 b = normalized(figure_.place(to) - figure_.place(corner));
  offer(Kind::Place, cost, "angle", {from, corner, to},
        norm(cross(a, b)) > kExact ? std::nullopt : std::optional(dot(a, b) > 0 ? 0.0 : 180.0));
}

void Dimensions::offer_angle(Kind kind, double cost, EntityId a, EntityId b) {
  const bool alike = is(a, EntityKind::Plane) == is(b, EntityKind::Plane);
  const double sine = norm(cross(figure_.bearing(a), figure_.bearing(b)));
  if (sine < kExact) {
    offer(kind, cost - 0.5, alike ? "parallel" : "perpendicular", {a, b});
  } else if (std::abs(dot(figure_.bearing(a), figure_.bearing(b))) < kExact) {
    offer(kind, cost, alike ? "perpendicular" : "parallel", {a, b});
  } else {
    offer(sine < kFlat ? Kind::Last : kind, cost, "angle", {a, b});
  }
}

// `a` is a point.
void Dimensions::offer_distance(Kind kind, double cost, EntityId a, EntityId b) {
  if (llvm::is_contained(figure_.entity(b).parts, a) || a == b) return;
  if (is(b, EntityKind::Plane) && figure_.entity(b).built_in()) {
    const Vec3 normal = figure_.bearing(b);
    offer(kind, cost, normal.x != 0 ? "x" : normal.y != 0 ? "y" : "z", {a});
    return;
  }
  const Vec3 way = (figure_.place(a) - figure_.place(b)) / figure_.size();
  const bool is_flat = is(b, EntityKind::Plane);
  const double length = is(b, EntityKind::Point) ? norm(way)
                        : is_flat                ? std::abs(dot(way, figure_.bearing(b)))
                                                 : norm(across(way, figure_.bearing(b)));
  if (length < kExact) {
    offer(kind, cost, is(b, EntityKind::Point) ? "coincident" : "on", {a, b});
  } else {
    offer(!is_flat && length < kClose ? Kind::Last : kind, cost + (is_flat ? 0 : 1), "distance", {a, b});
  }
}

// Between lines or planes. Parallel planes, and lines that are plainly skew, are held apart by a plane.
void Dimensions::offer_gap(Kind kind, double cost, EntityId a, EntityId b) {
  const Vec3 normal = cross(figure_.bearing(a), figure_.bearing(b));
  const Vec3 way = (figure_.place(a) - figure_.place(b)) / figure_.size();
  if (is(a, EntityKind::Plane) && is(b, EntityKind::Plane) && norm(normal) < kExact) {
    offer(kind, cost - 0.5, std::abs(dot(way, figure_.bearing(b))) < kExact ? "coincident" : "distance",
          {a, b});
  } else if (!is(a, EntityKind::Plane) && !is(b, EntityKind::Plane) && norm(normal) > kFlat) {
    offer(kind, cost + 0.5, "distance", {a, b},
          std::abs(dot(way, normal)) < kExact ? std::optional(0.0) : std::nullopt);
  }
}

std::vector<EntityId> Dimensions::few(std::vector<EntityId> features) const {
  std::array<std::size_t, 2> counts{};
  std::erase_if(features, [&](EntityId id) {
    return !figure_.entity(id).is_added() && counts[is(id, EntityKind::Point) ? 0 : 1]++ >= kMostFeatures;
  });
  return features;
}

// The world's own, or else the steadiest of a floating figure.
const std::vector<EntityId>& Dimensions::ground() {
  if (!ground_.empty()) return ground_;
  for (const auto* list : {&figure_.points(), &figure_.planes(), &figure_.lines()}) {
    llvm::append_range(ground_, llvm::makeArrayRef(*list).take_while([&](EntityId id) {
      return !figure_.anchored() || figure_.entity(id).built_in();
    }));
  }
  if (figure_.anchored()) return ground_;
  std::ranges::stable_sort(ground_, {}, [&](EntityId id) {
    int freedom = figure_.freedom(id);
    for (const EntityId part : figure_.entity(id).parts) freedom = std::max(freedom, figure_.freedom(part));
    return freedom;
  });
  return ground_ = few(std::move(ground_));
}

void Dimensions::hold(const Joint& joint) {
  const std::vector<EntityId> own = few(figure_.features_of(joint.held));
  const std::vector<EntityId> others = joint.holder ? few(figure_.features_of(joint.holder)) : ground();
  const bool is_point = is(joint.held, EntityKind::Point);
  for (std::size_t i = 0; i < own.size(); ++i) {
    for (const EntityId b : others) {
      const EntityId a = own[i];
      if (a == b || (is_point && !joint.is_mated && !is(b, EntityKind::Plane))) continue;
      const double cost = (figure_.entity(a).is_added() ? 4 : 0) + (figure_.entity(b).is_added() ? 2 : 0) +
                          (0.01 * static_cast<double>(i));
      const Kind kind = joint.is_mated ? Kind::Neighbour : Kind::Place;
      const double later = joint.is_mated ? 0 : 10;
      if (is(a, EntityKind::Point)) {
        offer_distance(kind, cost + later, a, b);
      } else if (is(b, EntityKind::Point)) {
        offer_distance(kind, cost + later, b, a);
      } else {
        offer_angle(joint.is_mated ? Kind::Angle : Kind::Place, cost, a, b);
        offer_gap(kind, cost + later, a, b);
      }
    }
  }
}

void Dimensions::sizes() {
  for (const EntityId round : figure_.rounds()) {
    if (!figure_.entity(round).body) offer(Kind::Radius, 0, figure_.size_name(round), {round});
  }
  for (const EntityId line : figure_.lines()) {
    const Entity& entity = figure_.entity(line);
    if (entity.kind == EntityKind::Segment && !entity.body)
      offer(Kind::Length, (entity.construction ? 2 : 0) - (figure_.extent(line) / figure_.size()), "length",
            {line});
  }
}

void Dimensions::neighbours_of(EntityId point) {
  if (figure_.entity(point).body || figure_.entity(point).built_in()) return;
  const auto neighbours = figure_.neighbours(point);
  for (const EntityId other : neighbours) {
    const double cost = apart(point, other);
    if (cost < 1e-6 || figure_.entity(other).built_in() || figure_.entity(other).is_added()) continue;
    const EntityId a = std::min(point, other);
    const EntityId b = std::max(point, other);
    if (!figure_.anchored()) offer(Kind::Neighbour, cost, "distance", {a, b});
    for (std::size_t axis = 0; figure_.anchored() && axis < 3; ++axis) {
      const bool rises = figure_.place(b)[axis] >= figure_.place(a)[axis];
      offer(Kind::Neighbour, cost, std::array{"dx", "dy", "dz"}[axis], {rises ? a : b, rises ? b : a});
    }
  }
  // Distances cannot hold a point that is in line with its neighbours.
  for (const EntityId corner : neighbours.take_front(figure_.anchored() ? 0 : 2)) {
    for (const EntityId from : figure_.neighbours(corner).take_front(2))
      offer_corner(30, from, corner, point);
  }
}

// Three points that are held, with their plane, hold any other.
void Dimensions::places_by_base() {
  std::vector<EntityId> base = ground();
  std::erase_if(base, [&](EntityId id) { return !is(id, EntityKind::Point); });
  for (const EntityId point : figure_.points()) {
    if (figure_.entity(point).body) continue;
    for (const EntityId corner : base) {
      if (apart(corner, point) > 1e-6)
        offer(Kind::Place, 20, "distance", {std::min(corner, point), std::max(corner, point)});
    }
    if (base.size() > 1) offer_corner(40, base[1], base[0], point);
  }
}

}  // namespace

void suggest_dimensions(Offers& offers) {
  const Figure& figure = offers.figure();
  Dimensions dimensions(offers);
  dimensions.sizes();
  for (const Joint& joint : figure.joints()) dimensions.hold(joint);
  for (const EntityId point : figure.points()) dimensions.neighbours_of(point);
  if (!figure.anchored()) dimensions.places_by_base();
}

void suggest_between(Offers& offers, EntityId a, EntityId b) { Dimensions(offers).hold({a, b, true}); }

}  // namespace gcs::completion::inline suggestions::spatial
