#include "compiler/planning/spatial/contacts.h"

#include "compiler/graph/mates.h"
#include "solver/run/verdict.h"

namespace gcs::planning::spatial {
namespace {

using enum Mate::Kind;

void add_shared(const Mover& mover, AttributeId id, Contacts& contacts) {
  const ConstraintGraph& graph = mover.graph();
  const graph::Attribute& attribute = graph.space.attributes[id];
  const CauseId cause =
      mover.construction.causes.join(mover.known.find(id)->cause, mover.own.find(id)->cause);
  const auto pair = [&](std::size_t which) {
    const TermVec3 measured = coordinates_of(graph, id, which);
    return std::pair(Element{mover.own(measured), true}, Element{mover.known(measured)});
  };
  if (attribute.is_turn()) {
    for (std::size_t which = 0; 3 * which < std::min(attribute.size(), 6U); ++which) {
      const auto [own, known] = pair(which);
      contacts.push_back({.kind = Parallel, .u = own, .v = known, .value = 0, .cause = cause});
    }
    return;
  }
  const auto [own, known] = pair(0);
  Contact contact{.kind = Together, .a = own, .b = known, .value = 0, .cause = cause};
  if (const BearingId bearing = graph.space.entity_bearings[attribute.entity]) {
    contact.kind = graph.chart(attribute.entity) == graph::Chart::Line ? OnLine : Offset;
    contact.u = mover.direction(bearing, contact.cause);
  }
  contacts.push_back(contact);
}

}  // namespace

bool Contact::is_positional() const {
  const bool needs_direction = kind == OnLine || kind == Offset || kind == Radial;
  const bool needs_value = kind == Offset || kind == Distance || kind == Radial;
  return a && b && (u || !needs_direction) && (value || !needs_value);
}

llvm::SmallVector<EntityId, 1> Mover::entities() const {
  std::vector<AttributeId> open = attributes;
  std::erase_if(open, [&](AttributeId id) { return known.has(id); });
  return graph::entities_having(graph(), open);
}

std::string Mover::name() const { return run::list_in_words(graph().model->names_of(entities())); }

std::optional<Element> Mover::element(const TermVec3& measured, CauseId& cause) const {
  const graph::Attributes read = graph::attributes_of(graph(), measured);
  for (const FrameValues* values : {&known, &own}) {
    if (!values->has_all(read)) continue;
    cause = construction.causes.join(cause, values->cause_of(construction.causes, read));
    return Element{(*values)(measured), values == &own};
  }
  return std::nullopt;
}

std::optional<Element> Mover::direction(BearingId bearing, CauseId& cause) const {
  std::optional<Element> found = element(graph().space.bearings[bearing].unit(), cause);
  if (found && !std::isfinite(norm(value_of(found->at)))) return std::nullopt;
  const auto hint = hints.find(bearing.index);
  if (found || hint == hints.end()) return found;
  cause = construction.causes.join(cause, hint->second.cause);
  return Element{hint->second.unit};
}

Contact Mover::contact(MateId mate) const {
  const graph::MateRecord& record = graph().space.mates[mate];
  Contact contact{.kind = record.kind,
                  .mate = mate,
                  .is_gauge = graph().equations[record.first].role == graph::Equation::Role::Frame};
  if (record.a.x) {
    contact.a = element(record.a, contact.cause);
    contact.b = element(record.b, contact.cause);
  }
  if (record.u) contact.u = direction(record.u, contact.cause);
  if (record.v) contact.v = direction(record.v, contact.cause);
  if (record.w) contact.w = direction(record.w, contact.cause);
  if (record.value && record.kind != Other) {
    if (const graph::Attributes read = graph::attributes_of(graph(), record.value); known.has_all(read)) {
      contact.value = known(record.value);
      contact.cause = construction.causes.join(contact.cause, known.cause_of(construction.causes, read));
    }
  }
  contact.cause = construction.causes.of(record.first, contact.cause);
  return contact;
}

Contacts Mover::contacts(llvm::ArrayRef<MateId> mates) const {
  Contacts found;
  found.reserve(mates.size());
  for (const AttributeId id : attributes) {
    if (known.has(id)) add_shared(*this, id, found);
  }
  for (const MateId mate : mates) {
    if (!known.has_all(graph().space.mates[mate].attributes)) found.push_back(contact(mate));
  }
  return found;
}

}  // namespace gcs::planning::spatial
