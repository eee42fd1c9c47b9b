// The attributes that have been built in one frame.
#pragma once

#include <llvm/ADT/MapVector.h>

#include "compiler/graph/chart.h"
#include "compiler/planning/construction.h"
#include "compiler/planning/known.h"

namespace gcs::planning::spatial {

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
inline Vec known(const TermVec3& vector) {
  return vector.map([](Term part) { return Known(part); });
}
inline Vec with_sketch(const Vec& vector, const Vec3& sketch) {
  return {vector.x.with_sketch(sketch.x), vector.y.with_sketch(sketch.y), vector.z.with_sketch(sketch.z)};
}
inline TermVec3 terms_of(Formulas& formulas, const Vec& vector) {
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

  TermVec3 vector(std::size_t which = 0) const {
    return {terms[3 * which], terms[(3 * which) + 1], terms[(3 * which) + 2]};
  }
  Axes<Term> axes() const { return {vector(0), vector(1), vector(2)}; }
  void append(const TermVec3& vector) { terms.append({vector.x, vector.y, vector.z}); }
};

/// p -> to + turn(p - from)
struct RigidMotion {
  TermVec3 from;
  TermVec3 to;
  Axes<Term> turn;

  Value operator()(const graph::Attribute& attribute, const Value& value) const;
};

class Layout {
 public:
  /// It has all that `under` has, which must outlive it.
  explicit Layout(const graph::ConstraintGraph& graph, const Layout* under = nullptr)
      : graph_(&graph), under_(under) {}

  const Value* find(graph::AttributeId id) const;
  bool has(graph::AttributeId id) const { return find(id) != nullptr; }
  bool has_all(llvm::ArrayRef<graph::AttributeId> ids) const {
    return std::ranges::all_of(ids, [&](graph::AttributeId id) { return has(id); });
  }
  void set(graph::AttributeId id, Value value) { values_[id.index] = std::move(value); }
  /// By attribute, without those of the layout under it.
  const llvm::MapVector<std::uint32_t, Value>& own() const { return values_; }

  /// A measured term, on its values. It must have them all.
  Term built(Term measured) const;
  Known operator()(Term measured) const { return Known(built(measured)).with_sketch(measured.value()); }
  Vec operator()(const TermVec3& measured) const {
    return measured.map([&](Term part) { return (*this)(part); });
  }
  CauseId cause_of(Causes& causes, llvm::ArrayRef<graph::AttributeId> ids) const;

 private:
  const graph::ConstraintGraph* graph_;
  const Layout* under_;
  llvm::MapVector<std::uint32_t, Value> values_;
};

/// A cluster, solved in a frame of its own.
struct Piece {
  Layout layout;
  std::uint32_t cluster = 0;
  /// Its attributes that the rest of its parent has too; no radii.
  std::vector<graph::AttributeId> border;
  bool placed = false;
};

/// An attribute's coordinates, from the one at 3 * `which` on.
TermVec3 coordinates_of(const graph::ConstraintGraph& graph, graph::AttributeId id, std::size_t which = 0);
/// The attributes that have these variables.
std::vector<graph::AttributeId> attributes_having(const graph::ConstraintGraph& graph,
                                                  std::span<const graph::VariableId> variables);
/// The entities that have these attributes, each once if they are sorted.
llvm::SmallVector<EntityId, 1> entities_having(const graph::ConstraintGraph& graph,
                                               llvm::ArrayRef<graph::AttributeId> attributes);

}  // namespace gcs::planning::spatial
