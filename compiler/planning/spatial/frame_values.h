// The attributes that have been built in one frame.
#pragma once

#include <llvm/ADT/MapVector.h>

#include "compiler/graph/chart.h"
#include "compiler/planning/core/construction.h"
#include "compiler/planning/core/known_value.h"

namespace gcs::planning::spatial {

using KnownVec3 = Triple<KnownValue>;

inline Vec3 value_of(const KnownVec3& vector) {
  return vector.map([](KnownValue part) { return part.value(); });
}
inline Vec3 shadow_of(const KnownVec3& vector) {
  return vector.map([](KnownValue part) { return part.shadow(); });
}
inline Vec3 sketch_of(const KnownVec3& vector) {
  return vector.map([](KnownValue part) { return part.sketch(); });
}
inline KnownVec3 known(const Vec3& vector) {
  return vector.map([](double part) { return KnownValue(part); });
}
inline KnownVec3 known(const TermVec3& vector) {
  return vector.map([](Term part) { return KnownValue(part); });
}
inline KnownVec3 with_sketch(const KnownVec3& vector, const Vec3& sketch) {
  return {vector.x.with_sketch(sketch.x), vector.y.with_sketch(sketch.y), vector.z.with_sketch(sketch.z)};
}
inline TermVec3 terms_of(Formulas& formulas, const KnownVec3& vector) {
  return vector.map([&](KnownValue part) { return part.term(formulas); });
}
Axes<KnownValue> axes_about(Formulas& formulas, const KnownVec3& unit);

/// Whether two vectors are parallel for all params.
bool are_parallel(const KnownVec3& a, const KnownVec3& b);
/// The sine between two vectors, for the params' defaults; 0 if either is none.
double sine_between(const KnownVec3& a, const KnownVec3& b);

struct Value {
  llvm::SmallVector<Term, 3> terms;
  CauseId cause;

  TermVec3 vector(std::size_t which = 0) const {
    return {terms[3 * which], terms[(3 * which) + 1], terms[(3 * which) + 2]};
  }
  Axes<Term> axes() const { return {vector(0), vector(1), vector(2)}; }
  void append(const TermVec3& vector) { terms.append({vector.x, vector.y, vector.z}); }
};

/// In a construction that is finished.
inline Value final_value(const Construction& construction, AttributeId id) {
  const graph::Attribute& attribute = construction.graph.space.attributes[id];
  const Term* terms = &construction.values[attribute.first];
  return {{terms, terms + attribute.size()}};
}

/// p -> to + turn(p - from)
struct RigidMotion {
  TermVec3 from;
  TermVec3 to;
  Axes<Term> turn;

  Value operator()(const graph::Attribute& attribute, const Value& value) const;
};

class FrameValues {
 public:
  /// It has all that `under` has, which must outlive it.
  explicit FrameValues(const ConstraintGraph& graph, const FrameValues* under = nullptr)
      : graph_(&graph), under_(under) {}

  const Value* find(AttributeId id) const;
  bool has(AttributeId id) const { return find(id) != nullptr; }
  bool has_all(llvm::ArrayRef<AttributeId> ids) const {
    return std::ranges::all_of(ids, [&](AttributeId id) { return has(id); });
  }
  void set(AttributeId id, Value value) { values_[id.index] = std::move(value); }
  /// By attribute, without those under it.
  const llvm::MapVector<std::uint32_t, Value>& own() const { return values_; }

  /// A measured term, on its values. It must have them all.
  Term built(Term measured) const;
  KnownValue operator()(Term measured) const {
    return KnownValue(built(measured)).with_sketch(measured.value());
  }
  KnownVec3 operator()(const TermVec3& measured) const {
    return measured.map([&](Term part) { return (*this)(part); });
  }
  CauseId cause_of(Causes& causes, llvm::ArrayRef<AttributeId> ids) const;

 private:
  const ConstraintGraph* graph_;
  const FrameValues* under_;
  llvm::MapVector<std::uint32_t, Value> values_;
};

/// The attributes of one entity, as it sees them itself.
FrameValues in_own_frame(const ConstraintGraph& graph, llvm::ArrayRef<AttributeId> attributes);

/// A cluster, solved in a frame of its own.
struct SolvedCluster {
  FrameValues values;
  std::uint32_t cluster = 0;
  /// Its attributes that the rest of its parent has too; no radii.
  std::vector<AttributeId> border;
  bool placed = false;
};

/// An attribute's coordinates, from the one at 3 * `which` on.
TermVec3 coordinates_of(const ConstraintGraph& graph, AttributeId id, std::size_t which = 0);
inline AttributeId attribute_of(const ConstraintGraph& graph, VariableId id) {
  const graph::Space::Own& own = graph.space.own[graph.variables[id].entity];
  return graph.variables[id].kind == graph::Variable::Kind::Spin ? own.turn : own.place;
}
/// The attributes that have these variables.
std::vector<AttributeId> attributes_having(const ConstraintGraph& graph,
                                           std::span<const VariableId> variables);

}  // namespace gcs::planning::spatial
