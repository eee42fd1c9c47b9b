#include "compiler/completion/suggestions/figure.h"

#include <algorithm>

#include "compiler/completion/suggestions/gaps.h"
#include "compiler/completion/suggestions/neighbours.h"
#include "compiler/model/vocabulary.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::completion::inline suggestions {
namespace {

constexpr std::size_t kNeighbours = 6;

}  // namespace

Figure::Figure(const Incidence& incidence, const analysis::Analysis& analysis, const Precision& precision)
    : incidence_(incidence),
      analysis_(analysis),
      precision_(precision),
      by_diameter_(habit("diameter") > habit("radius") || habit("radius") == 0),
      neighbours_(model().entities.size()),
      curves_at_(model().entities.size()),
      round_about_(model().entities.size()),
      thinnest_wall_(model().entities.size(), INFINITY),
      loose_(model().entities.size()),
      moving_(model().entities.size()) {
  for (const analysis::LoosePart& part : analysis.loose_parts) {
    for (const EntityId id : part.entities) loose_[id] = true;
    for (const EntityId id : part.owners) ++moving_[id];
  }
  Store<EntityId, bool> is_cut(model().entities.size());
  for (const Corner& corner : model().corners) {
    is_cut[corner.cut] = true;
    for (const EntityId point : entity(corner.cut).parts) is_cut[point] = true;
  }
  // A point that a hole or the like is stated to share stands for both.
  for (const EntityId id : model().entities.ids()) {
    if (!is_cut[id]) is_cut[incidence.representative(id)] = false;
  }
  for (const EntityId id : model().entities.ids()) {
    const Entity& own = entity(id);
    loose_[id] = loose_[id] || (own.body && loose_[own.body]) ||
                 std::ranges::any_of(own.parts, [&](EntityId part) -> bool { return loose_[part]; });
    if (own.built_in() ? anchored() : !is_cut[id]) list(id);
  }
  for (const EntityId round : rounds_) round_about_[incidence.representative(entity(round).parts[0])] = round;
  find_neighbours();
  is_crowded_ = points_.size() > 500 || lines_.size() + rounds_.size() > 1000 || is_rough_scatter();
  note_walls();
  if (model().space == 3) joints_ = loose_joints(incidence, analysis);
}

void Figure::note_walls() {
  walls_ = find_walls(*this);
  for (const Wall& wall : walls_) {
    for (const EntityId side : {wall.first, wall.second}) {
      llvm::SmallVector<EntityId, 3> touched{side};
      if (!entity(side).has_own_radius())
        touched.append(entity(side).parts.end() - 2, entity(side).parts.end());
      for (const EntityId id : touched)
        thinnest_wall_[incidence_.representative(id)] = std::min(thinnest_wall(id), wall.thickness);
    }
  }
}

void Figure::list(EntityId id) {
  const auto note_ends = [&] {
    for (const EntityId end : llvm::makeArrayRef(entity(id).parts).take_back(2))
      curves_at_[incidence().representative(end)].push_back(id);
  };
  switch (entity(id).kind) {
    case EntityKind::Point:
      if (incidence().representative(id) == id) points_.push_back(id);
      return;
    case EntityKind::Segment:
      segments_.push_back(id);
      [[fallthrough]];
    case EntityKind::Line:
      note_ends();
      return lines_.push_back(id);
    case EntityKind::Arc:
      note_ends();
      return rounds_.push_back(id);
    case EntityKind::Circle:
    case EntityKind::Sphere:
    case EntityKind::Cylinder:
      return rounds_.push_back(id);
    case EntityKind::Plane:
      return planes_.push_back(id);
    case EntityKind::Frame:
    case EntityKind::Body:
      return;
  }
}

std::vector<EntityId> Figure::features_of(EntityId id) const {
  if (entity(id).kind != EntityKind::Body) return {id};
  std::vector<EntityId> members;
  for (const EntityId member : model().members_of(id)) {
    if (!entity(member).is(kWithRadius | kFrame)) members.push_back(member);
  }
  return members;
}

void Figure::find_neighbours() {
  const auto nearest =
      nearest_neighbours(mapped(points_, [&](EntityId id) { return place(id); }), kNeighbours);
  for (std::size_t i = 0; i < points_.size(); ++i) {
    for (const std::uint32_t other : nearest[i]) neighbours_[points_[i]].push_back(points_[other]);
  }
}

bool Figure::is_rough_scatter() const {
  if (points_.size() < 30 || 4 * (lines_.size() + rounds_.size()) > points_.size()) return false;
  double spacing = 0;
  for (const EntityId point : points_) spacing += norm(place(point) - place(neighbours(point)[0]));
  return precision_.scatter.value_or(INFINITY) * static_cast<double>(points_.size()) > 1e-3 * spacing;
}

Vec3 Figure::place(EntityId id) const {
  while (!entity(id).has_own_pose()) id = entity(id).parts[0];
  return pose(id).at;
}

Vec3 Figure::bearing(EntityId id) const {
  if (entity(id).has_own_radius()) id = entity(id).parts[0];
  if (entity(id).has_own_pose()) return pose(id).axes.z;
  const auto way_to = [&](std::size_t part) { return place(entity(id).parts[part]) - place(id); };
  return normalized(entity(id).is_edge() ? way_to(1) : cross(way_to(1), way_to(2)));
}

Figure::Point Figure::along(EntityId line) const {
  if (entity(line).has_own_pose()) return std::polar(1.0, pose(line).direction * numeric::kRadiansPerDegree);
  const Point way = at(entity(line).parts[1]) - at(line);
  return way / std::abs(way);
}

double Figure::extent(EntityId id) const {
  if (entity(id).has_own_radius()) return pose(id).radius;
  return !entity(id).is_through_points() ? size() : norm(place(entity(id).parts[1]) - place(id));
}

int Figure::habit(std::string_view measurement) const {
  return static_cast<int>(std::ranges::count_if(model().exprs, [&](const Expr& expr) {
    return expr.measurement != nullptr && expr.measurement->name == measurement;
  }));
}

EntityId Figure::edge_between(EntityId a, EntityId b) const {
  if (curves_at(a).size() > curves_at(b).size()) std::swap(a, b);
  const auto* found = llvm::find_if(
      curves_at(a), [&](EntityId curve) { return entity(curve).is_edge() && is_end(b, curve); });
  return found != curves_at(a).end() ? *found : EntityId();
}

bool Figure::is_abreast(Point point, EntityId curve) const {
  if (is(curve, EntityKind::Segment)) {
    const double part = relative(point, curve).real() / extent(curve);
    return part > 0 && part < 1;
  }
  if (!is(curve, EntityKind::Arc)) return true;
  const auto from_start = [&](Point to) {
    return std::arg(-(to - at(curve)) / (at(entity(curve).parts[1]) - at(curve)));
  };
  return from_start(point) < from_start(at(entity(curve).parts[2]));
}

double Figure::slack(double feature) const {
  constexpr double kOfFeature = 0.045;
  constexpr double kOfFigure = 0.014;
  return std::max(std::min({kOfFeature * feature, kOfFigure * size(), precision_.noise()}),
                  std::min(0.3 * feature, precision_.grain()));
}

}  // namespace gcs::completion::inline suggestions
