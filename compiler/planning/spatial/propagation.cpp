#include "compiler/planning/spatial/propagation.h"

#include "compiler/graph/mates.h"
#include "compiler/planning/spatial/orientation.h"
#include "compiler/planning/spatial/rotation.h"

namespace gcs::planning::spatial {
namespace {

/// Choices about children and about bearings take their subjects from here.
constexpr std::uint32_t kFirstChild = 1U << 30U;
constexpr std::uint32_t kFirstBearing = 1U << 31U;

Axes<KnownValue> unturned() { return {known(kUnturned.x), known(kUnturned.y), known(kUnturned.z)}; }

KnownVec3 position_from(const Orientation& orientation, const KnownVec3& point) {
  return orientation.pivot->second.value + orientation.rotation.value(point - orientation.pivot->first);
}

}  // namespace

void Propagation::add(std::span<const EquationId> equations) {
  llvm::append_range(block_.equations, equations);
  for (const MateId mate : graph::mates_of(graph_, equations)) {
    for (const EntityId entity : graph::entities_of(graph_, mate)) mates_at_[entity.index].push_back(mate);
    for (const BearingId bearing : {graph_.space.mates[mate].u, graph_.space.mates[mate].v}) {
      if (bearing && !graph_.space.bearings[bearing].points.empty()) mates_on_[bearing.index].push_back(mate);
    }
    review(mate);
  }
}

void Propagation::add_implied(const Mate& mate, CauseId cause) {
  const MateId id = graph::add_mate(graph_, mate, {.role = graph::Equation::Role::Implied});
  const auto equations = graph_.space.mates[id].equations();
  construction_.causes.inherit(equations[0], cause);
  add(equations);
}

llvm::ArrayRef<MateId> Propagation::mates_at(EntityId entity) const {
  const auto found = mates_at_.find(entity.index);
  return found == mates_at_.end() ? llvm::ArrayRef<MateId>() : found->second;
}

void Propagation::review(MateId mate) {
  const graph::MateRecord& record = graph_.space.mates[mate];
  graph::Attributes open = record.attributes;
  llvm::erase_if(open, [&](AttributeId id) { return values_.has(id); });
  const auto entities = graph::entities_having(graph_, open);
  bool between_points = false;
  for (const BearingId bearing : {record.u, record.v}) {
    if (!bearing || mates_on_.count(bearing.index) == 0) continue;
    between_points = true;
    if (record.v && !open.empty()) bearings_.push(bearing.index);
  }
  if (entities.size() > 1 && !between_points) return;
  for (const EntityId entity : entities) {
    if (offers_.insert({entity.index, mate.index}).second) offered_[entity.index].push_back(mate);
    entities_.push(entity.index);
  }
}

void Propagation::give(AttributeId id, Value value) {
  values_.set(id, std::move(value));
  for (const MateId mate : mates_at(graph_.space.attributes[id].entity)) review(mate);
}

void Propagation::build(AttributeId id, Value value, std::string_view how) {
  const graph::Attribute& attribute = graph_.space.attributes[id];
  value.cause = construction_.causes.built(attribute.entity, value.cause);
  construction_.steps.push_back({.entities = {attribute.entity},
                                 .outputs = {value.terms.begin(), value.terms.end()},
                                 .unknowns = attribute.freedom,
                                 .cause = value.cause,
                                 .turns = attribute.is_turn(),
                                 .how = how});
  give(id, std::move(value));
}

// What one statement places whole is one step.
void Propagation::merge_pinned_steps(llvm::ArrayRef<MateId> mates) {
  std::vector<BuildStep>& steps = construction_.steps;
  const auto is_pin = [&](MateId id) { return graph_.space.mates[id].pins; };
  if (steps.size() < 2 || std::ranges::none_of(mates, is_pin)) return;
  BuildStep& turn = steps[steps.size() - 2];
  if (!turn.turns || turn.system || turn.entities != steps.back().entities) return;
  turn.outputs.append(steps.back().outputs);
  turn.cause = steps.back().cause;
  turn.turns = false;
  turn.how = "as given";
  steps.pop_back();
}

void Propagation::move(SolvedCluster& child, const RigidMotion& motion, CauseId cause) {
  child.placed = true;
  for (const auto& [index, own] : child.values.own()) {
    const AttributeId id(index);
    if (values_.has(id)) continue;
    Value value = motion(graph_.space.attributes[id], own);
    value.cause = construction_.causes.join(cause, own.cause);
    build(id, std::move(value), {});
    construction_.steps.back().moves = child.cluster;
  }
}

void Propagation::try_turning(const Mover& mover, llvm::ArrayRef<MateId> mates) {
  const Construction::Checkpoint checkpoint = construction_.checkpoint();
  const std::optional<Orientation> orientation = orient(mover, mover.contacts(mates));
  if (!orientation) {
    construction_.roll_back(checkpoint);
    return;
  }
  const Found<Axes<KnownValue>>& rotation = orientation->rotation;
  Value turn{.cause = rotation.cause};
  for (std::size_t i = mover.is_axial() ? 2 : 0; i < 3; ++i)
    turn.append(terms_of(mover.formulas(), rotation.value[i]));
  build(mover.attributes[1], std::move(turn), rotation.how);
  if (!orientation->pivot || values_.has(mover.attributes[0])) return;
  Value place{.cause = construction_.causes.join(values_.find(mover.attributes[1])->cause,
                                                 orientation->pivot->second.cause)};
  place.append(terms_of(mover.formulas(), position_from(*orientation, {})));
  build(mover.attributes[0], std::move(place), "about its pivot");
}

void Propagation::try_entity(EntityId entity) {
  const auto [place, turn] = graph_.space.own[entity];
  std::vector<AttributeId> attributes{place};
  if (turn) attributes.push_back(turn);
  if (values_.has_all(attributes)) return;
  if (graph_.chart(entity) == graph::Chart::Body) links_.push(entity.index);
  const FrameValues own = in_own_frame(graph_, attributes);
  Mover mover{construction_, values_, own, hints_, attributes, graph_.chart(entity), entity.index};
  llvm::SmallVector<MateId, 4> mates = offered_.lookup(entity.index);
  std::ranges::sort(mates);

  if (graph_.space.attributes[place].kind == graph::Attribute::Kind::Radius) {
    if (const auto radius = find_radius(mover, mates))
      build(place, {{radius->value.term(mover.formulas())}, radius->cause}, {});
    return;
  }
  if (turn && !values_.has(turn)) try_turning(mover, mates);
  if (values_.has(place) || (turn && !values_.has(turn)) || construction_.has_failed()) return;

  Found<Axes<KnownValue>> rotation{unturned()};
  if (turn) {
    for (std::size_t i = 0; i < 3; ++i)
      rotation.value[i] = mover.is_axial() && i < 2
                              ? KnownVec3{}
                              : values_(coordinates_of(graph_, turn, mover.is_axial() ? 0 : i));
    rotation.cause = values_.find(turn)->cause;
  }
  mover.attributes = {place};
  if (const auto found =
          locate(mover, mover.contacts(mates), {rotation}, own(coordinates_of(graph_, place)), 0)) {
    Value value{.cause = found->cause};
    value.append(terms_of(mover.formulas(), found->value));
    build(place, std::move(value), found->how);
    merge_pinned_steps(mates);
  }
}

bool Propagation::try_child(SolvedCluster& child) {
  if (child.placed || child.border.empty()) return false;
  const Mover mover{construction_,
                    values_,
                    child.values,
                    hints_,
                    child.border,
                    graph::Chart::Body,
                    kFirstChild + child.border[0].index + (child.cluster << 20U)};
  std::vector<MateId> mates;
  for (const EntityId entity : graph::entities_having(graph_, child.border))
    llvm::append_range(mates, mates_at(entity));
  sort_unique(mates);
  std::erase_if(mates, [&](MateId id) {
    return graph_.equations[graph_.space.mates[id].first].cluster == child.cluster + 1;
  });
  const Contacts contacts = mover.contacts(mates);
  const AttributeId reference = graph_.space.own[graph_.space.attributes[child.border[0]].entity].place;
  const KnownVec3 point = child.values(coordinates_of(graph_, reference));

  const Construction::Checkpoint checkpoint = construction_.checkpoint();
  const std::optional<Orientation> orientation = orient(mover, contacts);
  std::optional<Found<KnownVec3>> place;
  if (orientation && orientation->pivot)
    place = {position_from(*orientation, point), orientation->pivot->second.cause};
  if (orientation && !place && !construction_.has_failed())
    place = locate(mover, contacts, {orientation->rotation}, point, 0);
  if (!place) {
    if (!orientation || !construction_.has_failed()) construction_.roll_back(checkpoint);
    return false;
  }
  Formulas& formulas = mover.formulas();
  const RigidMotion motion{
      terms_of(formulas, point), terms_of(formulas, place->value),
      orientation->rotation.value.map([&](KnownValue part) { return part.term(formulas); })};
  const CauseId cause = construction_.causes.join(orientation->rotation.cause, place->cause);
  if (const auto entities = mover.entities(); !entities.empty()) {
    construction_.steps.push_back({.entities = entities,
                                   .outputs = {motion.to.x, motion.to.y, motion.to.z},
                                   .cause = cause,
                                   .how = "as one rigid piece"});
  }
  move(child, motion, cause);
  return true;
}

void Propagation::try_hint(BearingId bearing) {
  const FrameValues nothing(graph_);
  const Mover mover{
      construction_, values_, nothing, hints_, {}, graph::Chart::Line, kFirstBearing + bearing.index};
  if (CauseId unused; mover.direction(bearing, unused)) return;
  const Element own{with_sketch(known(kUnturned.z), gcs::value_of(graph_.space.bearings[bearing].unit())),
                    true};
  Rotation rotation(mover);
  for (const MateId mate : mates_on_[bearing.index]) {
    if (!graph_.space.mates[mate].v) continue;
    Contact contact = mover.contact(mate);
    (graph_.space.mates[mate].u == bearing ? contact.u : contact.v) = own;
    rotation.add(contact);
  }
  const auto found = rotation.in_closed_form();
  if (!found) return;
  hints_[bearing.index] = {with_sketch(found->value.z, sketch_of(own.at)), found->cause};
  for (const MateId mate : mates_on_[bearing.index]) review(mate);
}

void Propagation::try_loops(EntityId body) {
  if (linkage_.close_loops_at(body)) {
    links_.push(body.index);
  } else {
    hinged_.push(body.index);
  }
}

// A hint takes a choice that the points themselves might not need, so it is the last resort.
void Propagation::run() {
  while (!construction_.has_failed()) {
    if (std::ranges::any_of(
            children_, [&](SolvedCluster* child) { return entities_.order.empty() && try_child(*child); }))
      continue;
    if (!entities_.order.empty()) {
      try_entity(EntityId(entities_.pop()));
    } else if (!bearings_.order.empty()) {
      try_hint(BearingId(bearings_.pop()));
    } else if (!links_.order.empty()) {
      try_loops(EntityId(links_.pop()));
    } else if (!hinged_.order.empty()) {
      linkage_.add_planar_mates(EntityId(hinged_.pop()));
    } else {
      return;
    }
  }
}

}  // namespace gcs::planning::spatial
