#include "compiler/planning/spatial/frame_values.h"

namespace gcs::planning::spatial {

Axes<KnownValue> axes_about(Formulas& formulas, const KnownVec3& unit) {
  const Axes<Term> axes = gcs::axes_about(terms_of(formulas, unit));
  return {known(axes.x), known(axes.y), unit};
}

bool are_parallel(const KnownVec3& a, const KnownVec3& b) {
  const auto parallel = [](const Vec3& u, const Vec3& v) {
    return norm(cross(u, v)) <= 1e-9 * norm(u) * norm(v);
  };
  return parallel(value_of(a), value_of(b)) && parallel(shadow_of(a), shadow_of(b));
}

double sine_between(const KnownVec3& a, const KnownVec3& b) {
  const double sine = norm(cross(normalized(value_of(a)), normalized(value_of(b))));
  return std::isnan(sine) ? 0 : sine;
}

Value RigidMotion::operator()(const graph::Attribute& attribute, const Value& value) const {
  if (attribute.kind == graph::Attribute::Kind::Radius) return value;
  Value moved{.cause = value.cause};
  for (std::size_t i = 0; 3 * i < value.terms.size(); ++i)
    moved.append(attribute.is_turn() ? turn(value.vector(i)) : to + turn(value.vector() - from));
  return moved;
}

const Value* FrameValues::find(AttributeId id) const {
  if (const auto found = values_.find(id.index); found != values_.end()) return &found->second;
  return under_ != nullptr ? under_->find(id) : nullptr;
}

Term FrameValues::built(Term measured) const {
  return graph_->formulas->substitute(measured, [&](Slot slot) {
    const CoordinateId coordinate = graph_->coordinate_at(slot);
    if (!coordinate) return Term();
    const AttributeId owner = graph_->space.owners[coordinate];
    return find(owner)->terms[coordinate.index - graph_->space.attributes[owner].first.index];
  });
}

CauseId FrameValues::cause_of(Causes& causes, llvm::ArrayRef<AttributeId> ids) const {
  CauseId cause;
  for (const AttributeId id : ids) {
    if (const Value* value = find(id)) cause = causes.join(cause, value->cause);
  }
  return cause;
}

FrameValues in_own_frame(const ConstraintGraph& graph, llvm::ArrayRef<AttributeId> attributes) {
  FrameValues values(graph);
  for (const AttributeId id : attributes) {
    const graph::Attribute::Kind kind = graph.space.attributes[id].kind;
    Value value;
    if (kind == graph::Attribute::Kind::Rotation) {
      for (std::size_t i = 0; i < 2; ++i) value.append(constant(*graph.formulas, kUnturned[i]));
    }
    value.append(constant(*graph.formulas, kind == graph::Attribute::Kind::Position ? Vec3{} : kUnturned.z));
    if (kind != graph::Attribute::Kind::Radius) values.set(id, std::move(value));
  }
  return values;
}

TermVec3 coordinates_of(const ConstraintGraph& graph, AttributeId id, std::size_t which) {
  const std::size_t first = graph.space.attributes[id].first.index + (3 * which);
  return Triple<std::size_t>{0, 1, 2}.map([&](std::size_t i) { return graph.term(CoordinateId(first + i)); });
}

std::vector<AttributeId> attributes_having(const ConstraintGraph& graph,
                                           std::span<const VariableId> variables) {
  std::vector<AttributeId> found;
  for (const VariableId id : variables) {
    const AttributeId attribute = attribute_of(graph, id);
    if (found.empty() || found.back() != attribute) found.push_back(attribute);
  }
  return found;
}

}  // namespace gcs::planning::spatial
