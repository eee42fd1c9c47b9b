#include "compiler/dragging/grip.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/geometry.h"

namespace gcs::dragging {
namespace {

/// Of what only decides between motions that serve the pointer equally well.
constexpr double kSlight = 1e-3;

class Pulls {
 public:
  Pulls(graph::ConstraintGraph& graph, const Grip& grip, const TermVec3& pointer)
      : graph_(graph), model_(*graph.model), grip_(grip), pointer_(pointer) {}

  std::vector<Pull> of(EntityId id, bool resizes) &&;

 private:
  TermVec3 constant(const Vec3& vector) const {
    return vector.map([&](double part) { return graph_.formulas->constant(part); });
  }
  /// A free line's, a cylinder's or a plane's; or a body's x and y.
  TermVec3 axis(EntityId id, std::size_t which = 0) const;
  void add(const TermVec3& vector, double weight, bool keeps);
  void close(const TermVec3& gap);
  void keep(const TermVec3& vector) { add(vector, kSlight, true); }
  void hold_body(EntityId body);
  void hold_edge(const Entity& edge);
  void hold_round(EntityId round, bool resizes);

  graph::ConstraintGraph& graph_;
  const Model& model_;
  const Grip& grip_;
  TermVec3 pointer_;
  std::vector<Pull> pulls_;
};

TermVec3 Pulls::axis(EntityId id, std::size_t which) const {
  if (graph_.in_space()) return graph_.shape_vector(id, 1 + which);
  const TermVec2 way = heading(graph_.variables[graph_.direction_of(id)].term);
  const Term zero = graph_.formulas->constant(0);
  return which == 0 ? TermVec3{way.x, way.y, zero} : TermVec3{-way.y, way.x, zero};
}

void Pulls::add(const TermVec3& vector, double weight, bool keeps) {
  for (const Term part : {vector.x, vector.y, vector.z}) {
    if (part.is_measured()) pulls_.push_back({part, weight, keeps});
  }
}

void Pulls::close(const TermVec3& gap) {
  if (!grip_.along) return add(gap, 1, false);
  const TermVec3 along = constant(*grip_.along);
  add(across(gap, along), 1, false);
  pulls_.push_back({dot(gap, along), 10 * kSlight});
}

void Pulls::hold_body(EntityId body) {
  const TermVec3 origin = graph_.place(body);
  const TermVec3 x = axis(body, 0);
  const TermVec3 y = axis(body, 1);
  TermVec3 held = origin;
  for (const TermVec3& own : {x, y, cross(x, y)})
    held = held + (graph_.formulas->constant(dot(grip_.at - value_of(origin), value_of(own))) * own);
  close(held - pointer_);
  const Term arm = graph_.formulas->constant(0.3 * graph_.sketch.size);
  keep(arm * x);
  if (graph_.in_space()) keep(arm * y);
}

void Pulls::hold_edge(const Entity& edge) {
  const TermVec3 start = graph_.place(edge.parts[0]);
  const TermVec3 way = graph_.place(edge.parts[1]) - start;
  const double part = dot(grip_.at - value_of(start), value_of(way)) / dot(value_of(way), value_of(way));
  close(start + (graph_.formulas->constant(edge.is(kSegment) ? std::clamp(part, 0.0, 1.0) : part) * way) -
        pointer_);
  keep(way);
}

void Pulls::hold_round(EntityId round, bool resizes) {
  const Entity& entity = model_.entities[round];
  const TermVec3 centre = graph_.place(entity.is(kCylinder) ? round : entity.parts[0]);
  const auto outward = [&](const TermVec3& way) {
    return entity.is(kCylinder) ? across(way, axis(round)) : way;
  };
  if (resizes) {
    pulls_.push_back({norm(outward(pointer_ - centre)) - radius_of(graph_, round)});
    keep(centre);
  } else {
    close(outward(centre + constant(grip_.at - value_of(centre)) - pointer_));
  }
  // An arc keeps its sweep.
  for (const EntityId end : llvm::drop_begin(entity.parts))
    keep(resizes ? graph_.formulas->constant(radius_of(graph_, round).value()) *
                       normalized(graph_.place(end) - centre)
                 : graph_.place(end) - centre);
}

std::vector<Pull> Pulls::of(EntityId id, bool resizes) && {
  const Entity& entity = model_.entities[id];
  const Term arm = graph_.formulas->constant(graph_.sketch.size);
  switch (entity.body ? EntityKind::Body : entity.kind) {
    case EntityKind::Point:
      close(graph_.place(id) - pointer_);
      break;
    case EntityKind::Segment:
    case EntityKind::Line:
      if (entity.is_edge()) {
        hold_edge(entity);
      } else {
        close(across(graph_.place(id) - pointer_, axis(id)));
        keep(arm * axis(id));
      }
      break;
    case EntityKind::Plane:
      pulls_.push_back({dot(graph_.place(id) - pointer_, axis(id))});
      keep(arm * axis(id));
      break;
    case EntityKind::Circle:
    case EntityKind::Arc:
    case EntityKind::Sphere:
    case EntityKind::Cylinder:
      hold_round(id, resizes);
      break;
    case EntityKind::Frame:
      if (entity.body) hold_body(entity.body);
      break;
    case EntityKind::Body:
      hold_body(entity.body ? entity.body : id);
      break;
  }
  return std::move(pulls_);
}

}  // namespace

Term radius_of(const graph::ConstraintGraph& graph, EntityId entity) {
  const Entity& round = graph.model->entities[entity];
  if (!round.is(kWithRadius) || round.body) return {};
  return round.has_own_radius() ? graph.shapes[entity].back()
                                : norm(graph.place(round.parts[1]) - graph.place(round.parts[0]));
}

std::vector<Pull> pulls_of(graph::ConstraintGraph& graph, const Grip& grip, const TermVec3& pointer,
                           bool resizes) {
  return Pulls(graph, grip, pointer).of(grip.entity, resizes);
}

// Only bodies are turned far enough to be held anew, but they carry points and edges with them.
Vec3 carried(const Model& model, const Sketch& from, const Sketch& to, const Grip& grip) {
  const Entity& entity = model.entities[grip.entity];
  const EntityId carrier = entity.body ? entity.body : grip.entity;
  const Geometry before = geometry_of(model, from, carrier);
  const Geometry after = geometry_of(model, to, carrier);
  if (entity.is_edge() && !entity.body) {
    const Vec3 way = before.end - before.start;
    return after.start + ((dot(grip.at - before.start, way) / dot(way, way)) * (after.end - after.start));
  }
  const Vec3 offset = grip.at - before.at;
  if (model.entities[carrier].kind != EntityKind::Body) return after.at + offset;
  return after.at +
         after.axes(Vec3{dot(offset, before.axes.x), dot(offset, before.axes.y), dot(offset, before.axes.z)});
}

}  // namespace gcs::dragging
