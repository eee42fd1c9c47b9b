#include "compiler/planning/spatial/holding.h"

#include <llvm/ADT/STLExtras.h>

#include "compiler/graph/mates.h"

namespace gcs::planning::spatial {
namespace {

using enum Mate::Kind;
using graph::Chart;

class Gauge {
 public:
  Gauge(ConstraintGraph& graph, llvm::ArrayRef<EntityId> entities) : graph_(graph), entities_(entities) {}
  void add();

 private:
  Chart chart(EntityId id) const { return graph_.chart(id); }
  const Geometry& pose(EntityId id) const { return graph_.sketch.geometry[id]; }
  TermVec3 fixed(const Vec3& vector) const { return constant(*graph_.formulas, vector); }
  BearingId along(const Vec3& vector) const {
    return graph::add_rigid_bearing(graph_, {}, fixed(normalized(vector)));
  }
  Term number(double value) const { return graph_.formulas->constant(value); }
  void add(const Mate& mate) const { graph::add_mate(graph_, mate, {.role = graph::Equation::Role::Frame}); }

  /// The first entity for which `strength` is plain, or else the one for which it is greatest, unless it is
  /// none.
  EntityId first_by(llvm::function_ref<double(EntityId)> strength) const;
  /// Its direction, or the way to it from the pivot, as a fraction of the figure.
  Vec3 arm(EntityId id) const {
    return chart(id) == Chart::Point ? (pose(id).at - pivot_) / graph_.sketch.size : pose(id).axes.z;
  }
  void stop_twist(const Vec3& axis);
  void stop_slides(EntityId first);

  ConstraintGraph& graph_;
  llvm::ArrayRef<EntityId> entities_;
  Vec3 pivot_;
};

EntityId Gauge::first_by(llvm::function_ref<double(EntityId)> strength) const {
  const EntityId best =
      std::ranges::max(entities_, {}, [&](EntityId id) { return std::min(strength(id), 1e-4); });
  return strength(best) > 1e-9 ? best : EntityId();
}

void Gauge::stop_twist(const Vec3& axis) {
  if (const EntityId id = first_by([&](EntityId other) { return norm(cross(axis, arm(other))); })) {
    const BearingId normal = along(cross(axis, arm(id)));
    add(chart(id) == Chart::Point
            ? Mate{Offset, graph_.shape_vector(id), fixed(pivot_), normal, {}, number(0)}
            : Mate{.kind = Angle, .u = graph_.space.entity_bearings[id], .v = normal, .value = number(90)});
    return;
  }
  const auto moment = [&](EntityId id) {
    return chart(id) == Chart::Line ? cross(axis, pose(id).at - pivot_) / graph_.sketch.size : Vec3{};
  };
  if (const EntityId line = first_by([&](EntityId id) { return norm(moment(id)); }))
    add({Offset, graph_.shape_vector(line), fixed(pivot_), along(moment(line)), {}, number(0)});
}

// Other lines and planes go through their sketched points, as far as a slide can bring them there.
void Gauge::stop_slides(EntityId first) {
  llvm::SmallVector<Vec3, 2> slides{pose(first).axes.z};
  if (chart(first) == Chart::Plane) slides = {pose(first).axes.x, pose(first).axes.y};
  while (!slides.empty()) {
    const auto normal_of = [&](EntityId id) {
      const Vec3& z = pose(id).axes.z;
      if (chart(id) == Chart::Line) return across(slides[0], z);
      Vec3 normal;
      for (const Vec3& slide : slides) normal = normal + (dot(slide, z) * slide);
      return normal;
    };
    const EntityId id = first_by([&](EntityId other) { return norm(normal_of(other)); });
    if (!id) return;
    const TermVec3 way = graph_.shape_vector(id) - fixed(pose(id).at);
    const TermVec3 own = graph_.shape_vector(id, 1);
    add({.value = dot(way, chart(id) == Chart::Line ? across(fixed(slides[0]), own) : own)});
    if (slides.size() == 2) slides[0] = normalized(cross(pose(first).axes.z, normal_of(id)));
    slides.pop_back();
  }
}

void Gauge::add() {
  const auto first_of = [&](Chart wanted) {
    return first_by([&](EntityId id) { return chart(id) == wanted ? 1 : 0; });
  };
  EntityId first;
  for (const Chart wanted : {Chart::Body, Chart::Point, Chart::Line, Chart::Plane}) {
    if (!first) first = first_of(wanted);
  }
  graph::add_pin(graph_, first, {.role = graph::Equation::Role::Frame});
  pivot_ = pose(first).at;
  if (chart(first) == Chart::Body) return;
  if (is_axial(chart(first))) {
    stop_twist(pose(first).axes.z);
    stop_slides(first);
    return;
  }
  const EntityId second = first_by([&](EntityId id) { return norm(arm(id)); });
  if (!second) return;
  add(chart(second) == Chart::Point
          ? Mate{OnLine, graph_.shape_vector(second), fixed(pivot_), along(arm(second))}
          : Mate{.kind = Parallel,
                 .u = graph_.space.entity_bearings[second],
                 .v = along(arm(second)),
                 .value = number(0)});
  stop_twist(normalized(arm(second)));
}

}  // namespace

std::vector<EquationId> add_gauge(ConstraintGraph& graph, llvm::ArrayRef<EntityId> entities) {
  std::vector<EquationId> added;
  std::size_t next = graph.equations.size();
  if (!entities.empty()) Gauge(graph, entities).add();
  for (; next < graph.equations.size(); ++next) added.emplace_back(next);
  return added;
}

}  // namespace gcs::planning::spatial
