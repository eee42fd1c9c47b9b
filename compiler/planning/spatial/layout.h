// The attributes that have been built in one frame.
#pragma once

#include <llvm/ADT/MapVector.h>

#include "compiler/graph/chart.h"
#include "compiler/planning/construction.h"
#include "compiler/planning/known.h"

namespace gcs::spatial {

using Vec = Triple<Known>;

inline Vec3 value_of(const Vec& vector) {
  return vector.map([](Known part) { return part.value(); });
}
inline Vec3 shadow_of(const Vec& vector) {
  return vector.map([](Known part) { return part.shadow(); });
}
inline Vec3 sketch_of(const Vec& vector) {
  return vector.map([](Known part) { return part.sketch(); });
}
inline Vec known(const Vec3& vector) {
  return vector.map([](double part) { return Known(part); });
}
inline Vec known(const Vector3& vector) {
  return vector.map([](Term part) { return Known(part); });
}
inline Vec with_sketch(const Vec& vector, const Vec3& sketch) {
  return {vector.x.with_sketch(sketch.x), vector.y.with_sketch(sketch.y), vector.z.with_sketch(sketch.z)};
}
inline Vector3 terms_of(Formulas& formulas, const Vec& vector) {
  return vector.map([&](Known part) { return part.term(formulas); });
}
Axes<Known> axes_about(Formulas& formulas, const Vec& unit);

/// Whether two vectors are parallel for all params.
bool are_parallel(const Vec& a, const Vec& b);
/// The sine between two vectors, for the params' defaults; 0 if either is none.
double sine_between(const Vec& a, const Vec& b);

struct Value {
  llvm::SmallVector<Term, 3> terms;
  CauseId cause;

  Vector3 vector(std::size_t which = 0) const {
    return {terms[3 * which], terms[(3 * which) + 1], terms[(3 * which) + 2]};
  }
  Axes<Term> axes() const { return {vector(0), vector(1), vector(2)}; }
  void append(const Vector3& vector) { terms.append({vector.x, vector.y, vector.z}); }
};

/// p -> to + turn(p - from)
struct RigidMotion {
  Vector3 from;
  Vector3 to;
  Axes<Term> turn;

  Value operator()(const Attribute& attribute, const Value& value) const;
};

class Layout {
 public:
  /// It has all that `under` has, which must outlive it.
  explicit Layout(const ConstraintGraph& graph, const Layout* under = nullptr)
      : graph_(&graph), under_(under) {}

  const Value* find(AttributeId id) const;
  bool has(AttributeId id) const { return find(id) != nullptr; }
  bool has_all(llvm::ArrayRef<AttributeId> ids) const {
    return std::ranges::all_of(ids, [&](AttributeId id) { return has(id); });
  }
  void set(AttributeId id, Value value) { values_[id.index] = std::move(value); }
  /// By attribute, without those of the layout under it.
  const llvm::MapVector<std::uint32_t, Value>& own() const { return values_; }

  /// A measured term, on its values. It must have them all.
  Term built(Term measured) const;
  Known operator()(Term measured) const { return Known(built(measured)).with_sketch(measured.value()); }
  Vec operator()(const Vector3& measured) const {
    return measured.map([&](Term part) { return (*this)(part); });
  }
  CauseId cause_of(Causes& causes, llvm::ArrayRef<AttributeId> ids) const;

 private:
  const ConstraintGraph* graph_;
  const Layout* under_;
  llvm::MapVector<std::uint32_t, Value> values_;
};

/// A cluster, solved in a frame of its own.
struct Piece {
  Layout layout;
  std::uint32_t cluster = 0;
  /// Its attributes that the rest of its parent has too; no radii.
  std::vector<AttributeId> border;
  bool placed = false;
};

/// An attribute's coordinates, from the one at 3 * `which` on.
Vector3 coordinates_of(const ConstraintGraph& graph, AttributeId id, std::size_t which = 0);
/// The attributes that have these variables.
std::vector<AttributeId> attributes_having(const ConstraintGraph& graph,
                                           std::span<const VariableId> variables);
/// The entities that have these attributes, each once if they are sorted.
llvm::SmallVector<EntityId, 1> entities_having(const ConstraintGraph& graph,
                                               llvm::ArrayRef<AttributeId> attributes);

}  // namespace gcs::spatial
