#include "compiler/drafting/drawing_board.h"

#include <algorithm>

#include "compiler/model/vocabulary.h"

namespace gcs::inline drafting {

DrawingBoard::DrawingBoard(const Model& model, const Sketch& solved)
    : incidence_(model),
      solved_(solved),
      constraints_(model.entities.size()),
      arcs_(model.entities.size()),
      stated_by_(model.entities.size()) {
  for (const ConstraintId id : model.constraints.ids()) {
    if (!model.constraints[id].candidate) index(id);
  }
  for (const EntityId id : model.entities.ids()) {
    if (!model.entities[id].is(kArc)) continue;
    for (const EntityId part : model.entities[id].parts) arcs_[incidence_.representative(part)].push_back(id);
  }
}

void DrawingBoard::index(ConstraintId id) {
  const Constraint& constraint = model().constraints[id];
  const auto add = [&](EntityId entity) {
    auto& list = constraints_[incidence_.representative(entity)];
    if (list.empty() || list.back() != id) list.push_back(id);
  };
  const auto named = entities_named(model(), constraint);
  for (const EntityId entity : named) {
    add(entity);
    std::ranges::for_each(model().entities[entity].parts, add);
  }
  std::string_view name = constraint.relation != nullptr ? constraint.relation->name : "";
  if (const Dimensioning dimensioning = as_dimensioning(model(), constraint))
    name = dimensioning.measurement->measurement->name;
  const bool states = name == "horizontal" || name == "vertical" || name == "direction" || name == "radius" ||
                      name == "diameter";
  if (states && named.size() == 1) stated_by_[named[0]] = constraint.statement;
}

void DrawingBoard::take_step(EntityId entity, StepClass step_class) {
  const bool is_last = --steps_left_[key(entity, frame_)] == 0;
  // What an algebraic step finds is put into coordinates by the steps after it.
  if (is_last || (model().entities[entity].is(kPoint) && step_class != StepClass::Algebraic))
    drawn_.insert(key(entity, frame_));
}

bool DrawingBoard::is_drawn(EntityId id) const {
  const Entity& entity = model().entities[id];
  if (model().entities[incidence_.representative(id)].built_in()) return is_in_world();
  if (entity.body && is_drawn(entity.body)) return true;
  if (!entity.is_through_points() && !drawn_.contains(key(id, frame_))) return false;
  return std::ranges::all_of(entity.parts, [&](EntityId part) { return is_drawn(part); });
}

bool DrawingBoard::has_direction(EntityId straight) const {
  return is_drawn(straight) || (is_in_world() && stated_by_[straight]);
}

bool DrawingBoard::has_radius(EntityId round) const {
  const Entity& entity = model().entities[round];
  if (stated_by_[round] || entity.placement.exact || drawn_.contains(key(round, frame_))) return true;
  return entity.is(kArc) && is_drawn(entity.parts[0]) &&
         (is_drawn(entity.parts[1]) || is_drawn(entity.parts[2]));
}

bool DrawingBoard::can_trace(EntityId id) const {
  const Entity& entity = model().entities[id];
  if (entity.is(kWithRadius)) return is_drawn(entity.parts[0]) && has_radius(id);
  if (entity.is_edge()) return has_direction(id) && (is_drawn(entity.parts[0]) || is_drawn(entity.parts[1]));
  return is_drawn(id);
}

}  // namespace gcs::inline drafting
