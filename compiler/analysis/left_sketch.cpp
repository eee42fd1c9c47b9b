#include "compiler/analysis/left_sketch.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/MapVector.h>

#include <algorithm>
#include <cmath>

#include "compiler/planning/folds.h"
#include "compiler/planning/generalization/guards.h"
#include "solver/number_text.h"
#include "solver/run/verdict.h"

namespace gcs::analysis {
namespace {

// Fractions of the sketch's size.
/// A shorter way in the sketch may be no more than its roughness.
constexpr double kPlain = 0.01;
/// What has moved no farther is still where it was sketched.
constexpr double kFar = 0.05;

/// The cosine between two ways that lie along each other.
constexpr double kAlong = 0.98;
constexpr std::size_t kMostNotes = 6;

struct Deviation {
  EntityId entity;
  std::string words;  ///< What it does now.
};

class Comparison {
 public:
  Comparison(const planning::Construction& construction, const Sketch& sketch, const Sketch& solved)
      : construction_(construction),
        graph_(construction.graph),
        model_(*graph_.model),
        sketch_(sketch),
        solved_(solved) {}

  /// The edges whose direction the constraints fix but for its sense, and that run the other way.
  std::vector<Deviation> reversed_edges() const;
  /// The arcs whose ends have passed each other.
  std::vector<Deviation> inverted_arcs() const;
  /// The corners that bend the other way.
  std::vector<Deviation> mirrored_corners() const;
  /// The points and bodies that are far from their sketch, the farthest first.
  std::vector<Deviation> strays() const;

 private:
  /// None unless the sketch plainly shows it.
  std::optional<Vec3> sketched_way(EntityId from, EntityId to) const {
    const Vec3 way = sketch_.geometry[to].at - sketch_.geometry[from].at;
    const bool plain =
        sketch_.geometry[from].given && sketch_.geometry[to].given && norm(way) > kPlain * sketch_.size;
    return plain ? std::optional(normalized(way)) : std::nullopt;
  }
  Vec3 solved_way(EntityId from, EntityId to) const {
    return normalized(solved_.geometry[to].at - solved_.geometry[from].at);
  }
  /// As the sketch and the solution have it.
  std::optional<std::array<Vec3, 2>> directions(Ray ray) const;
  /// By the slots of its ends' x, which points that coincide share.
  using Span = std::pair<Slot, Slot>;
  using Spans = llvm::DenseSet<Span>;
  Span span_of(EntityId a, EntityId b) const {
    return std::minmax({graph_.shapes[a][0].slot(), graph_.shapes[b][0].slot()});
  }
  Spans reversed_spans() const;
  void add_reversed_alone(Spans& spans) const;

  const planning::Construction& construction_;
  const graph::ConstraintGraph& graph_;
  const Model& model_;
  const Sketch& sketch_;
  const Sketch& solved_;
};

std::optional<std::array<Vec3, 2>> Comparison::directions(Ray ray) const {
  const graph::RayRecord& record = graph_.rays[ray.id];
  if (record.is_axis()) {
    const Vec3 axis{record.way.x.value(), record.way.y.value()};
    return std::array{axis, axis};
  }
  const std::optional<Vec3> sketched = record.is_span() ? sketched_way(record.from, record.to) : std::nullopt;
  return sketched ? std::optional(std::array{*sketched, solved_way(record.from, record.to)}) : std::nullopt;
}

// Two rays have turned against each other if the angle between them is about a half turn from the sketch's.
// The one that has turned more is the one that has turned over.
Comparison::Spans Comparison::reversed_spans() const {
  Spans spans;
  for (const graph::Equation& equation : graph_.equations) {
    if (!equation.is_turn || equation.sense != Sense::Either || !equation.is_own()) continue;
    const auto from = directions(equation.from);
    const auto to = directions(equation.to);
    if (!from || !to) continue;
    const auto turn = [&](std::size_t i) {
      return Vec3{dot((*from)[i], (*to)[i]), cross((*from)[i], (*to)[i]).z};
    };
    if (dot(turn(0), turn(1)) > -0.7) continue;
    const graph::RayRecord& ray =
        graph_
            .rays[dot((*from)[0], (*from)[1]) < dot((*to)[0], (*to)[1]) ? equation.from.id : equation.to.id];
    if (ray.is_span()) spans.insert(span_of(ray.from, ray.to));
  }
  return spans;
}

// An edge may be level or upright for other reasons than a stated angle. If it runs the other way while most
// keep their direction, and no angle has turned it there, it has turned over too.
void Comparison::add_reversed_alone(Spans& spans) const {
  Spans turned;
  for (const graph::Equation& equation : graph_.equations) {
    for (const Ray ray : {equation.from, equation.to}) {
      if (equation.is_turn && equation.sense == Sense::Same && graph_.rays[ray.id].is_span())
        turned.insert(span_of(graph_.rays[ray.id].from, graph_.rays[ray.id].to));
    }
  }
  std::vector<Span> reversed;
  std::size_t kept = 0;
  for (const Entity& entity : model_.entities) {
    const auto sketched = planning::generalization::is_edge(entity)
                              ? sketched_way(entity.parts[0], entity.parts[1])
                              : std::nullopt;
    const double cosine = sketched ? dot(*sketched, solved_way(entity.parts[0], entity.parts[1])) : 0;
    kept += cosine > kAlong ? 1 : 0;
    if (cosine < -kAlong && !turned.contains(span_of(entity.parts[0], entity.parts[1])))
      reversed.push_back(span_of(entity.parts[0], entity.parts[1]));
  }
  if (kept >= reversed.size()) spans.insert(reversed.begin(), reversed.end());
}

std::vector<Deviation> Comparison::reversed_edges() const {
  std::vector<Deviation> changes;
  Spans spans = reversed_spans();
  add_reversed_alone(spans);
  for (const EntityId id : model_.entities.ids()) {
    const Entity& entity = model_.entities[id];
    if (!planning::generalization::is_edge(entity) && entity.kind != EntityKind::Arc) continue;
    const auto is_reversed = [&](EntityId end) { return spans.contains(span_of(entity.parts[0], end)); };
    if (llvm::any_of(llvm::drop_begin(entity.parts), is_reversed))
      changes.push_back({id, planning::generalization::is_edge(entity) ? "runs backwards"
                                                                       : "bends the other way at a joint"});
  }
  std::ranges::stable_partition(changes, [&](const Deviation& change) {
    return planning::generalization::is_edge(model_.entities[change.entity]);
  });
  return changes;
}

std::vector<Deviation> Comparison::inverted_arcs() const {
  // Less a half turn, so that it wraps where the ends meet.
  const auto sweep = [](const Vec3& start, const Vec3& end) {
    return std::atan2(-cross(start, end).z, -dot(start, end)) / numeric::kRadiansPerDegree;
  };
  std::vector<Deviation> changes;
  for (const EntityId id : model_.entities.ids()) {
    const auto& parts = model_.entities[id].parts;
    if (model_.entities[id].kind != EntityKind::Arc || !sketched_way(parts[1], parts[2])) continue;
    const auto start = sketched_way(parts[0], parts[1]);
    const auto end = sketched_way(parts[0], parts[2]);
    if (!start || !end) continue;
    const double growth =
        sweep(solved_way(parts[0], parts[1]), solved_way(parts[0], parts[2])) - sweep(*start, *end);
    if (std::abs(growth) > 270)
      changes.push_back({id, growth > 0 ? "goes the long way round" : "goes the short way round"});
  }
  return changes;
}

std::vector<Deviation> Comparison::mirrored_corners() const {
  std::vector<Deviation> changes;
  for (const planning::BuildStep& step : construction_.steps) {
    if (step.entities.size() != 1 || step.cluster) continue;
    const EntityId point = step.entities[0];
    construction_.causes.walk(step.cause, [&](planning::CauseId id) {
      const planning::Cause& cause = construction_.causes[id];
      if (cause.kind != planning::Cause::Kind::Meeting) return !cause.built || cause.built == point;
      std::array<EntityId, 2> centers;
      for (std::size_t i = 0; i < 2; ++i) {
        const graph::RayRecord& span = graph_.rays[construction_.causes.meeting(cause).spans[i]];
        if (span.from != point && span.to != point) return false;
        centers[i] = span.from == point ? span.to : span.from;
      }
      const auto base = sketched_way(centers[0], centers[1]);
      const auto side = sketched_way(centers[0], point);
      if (!base || !side) return false;
      const double sine = cross(*base, *side).z;
      if (std::abs(sine) > 0.05 &&
          sine * cross(solved_way(centers[0], centers[1]), solved_way(centers[0], point)).z < 0)
        changes.push_back({point, "lies on the other side of " + model_.entities[centers[0]].name + " to " +
                                      model_.entities[centers[1]].name});
      return false;
    });
  }
  return changes;
}

std::vector<Deviation> Comparison::strays() const {
  std::vector<std::pair<double, Deviation>> found;
  for (const EntityId id : model_.entities.ids()) {
    const Entity& entity = model_.entities[id];
    const Geometry& before = sketch_.geometry[id];
    const Geometry& after = solved_.geometry[id];
    if (entity.body || entity.placement.exact || !entity.placement.given() || entity.placement.at.empty())
      continue;
    const bool turned =
        entity.kind == EntityKind::Body && graph_.in_space()
            ? dot(before.axes.x, after.axes.x) + dot(before.axes.y, after.axes.y) +
                      dot(before.axes.z, after.axes.z) <
                  0
            : entity.kind == EntityKind::Body && numeric::sine(after.direction - before.direction, 1) < -0.5;
    const bool has_place = entity.kind == EntityKind::Point || entity.kind == EntityKind::Body;
    const double moved = has_place ? norm(after.at - before.at) : 0;
    if (turned) {
      found.push_back({HUGE_VAL, {id, "is turned over"}});
    } else if (moved > kFar * sketch_.size) {
      found.push_back(
          {moved, {id, "lies " + number_text(moved, 3) + ' ' + model_.unit + " from its sketch"}});
    }
  }
  std::ranges::stable_sort(found, std::greater(), [](const auto& entry) { return entry.first; });
  return mapped(found, [](const auto& entry) { return entry.second; });
}

}  // namespace

// Dimensions may take a figure far from its sketch, which is then still the one that was meant. So only a
// search can have mirrored a corner or lost a point.
void report_left_sketch(const planning::ConstructionAttempt& solution, const Sketch& sketch,
                        const Sketch& solved, Diagnostics& diagnostics) {
  const Model& model = *solution.construction->graph.model;
  const Comparison comparison(*solution.construction, sketch, solved);
  std::vector<Deviation> changes = comparison.reversed_edges();
  if (changes.empty()) changes = comparison.inverted_arcs();
  if (!solution.is_first) llvm::append_range(changes, comparison.mirrored_corners());
  if (!solution.is_first && changes.empty() && planning::is_drawn(model, sketch))
    changes = comparison.strays();
  std::erase_if(changes, [&](const Deviation& change) { return model.entities[change.entity].built_in(); });
  if (changes.empty()) return;

  const auto sentence = [&](const Deviation& change) {
    return model.entities[change.entity].name + ' ' + change.words;
  };
  Diagnostic diagnostic{Code::LeftSketch, model.entities[changes[0].entity].origin,
                        "the solution is not the one that is sketched: " + sentence(changes[0])};
  if (changes.size() > 1) {
    const auto names = model.names_of(mapped(std::span(changes).subspan(1), &Deviation::entity));
    diagnostic.message +=
        ", and " + run::list_in_words(names) + (names.size() == 1 ? " has" : " have") + " changed too";
  }
  for (const Deviation& change : llvm::makeArrayRef(changes).drop_front().take_front(kMostNotes))
    diagnostic.related.push_back({model.entities[change.entity].origin, sentence(change)});
  diagnostics.push_back(std::move(diagnostic));
}

}  // namespace gcs::analysis
