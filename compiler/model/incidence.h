// Which points are the same, and which lie on which curves, as far as the statements say so outright.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <utility>
#include <vector>

#include "compiler/model/model.h"
#include "compiler/support/disjoint_sets.h"

namespace gcs::inline model {

class Incidence {
 public:
  explicit Incidence(const Model& model);

  const Model& model() const { return *model_; }

  // For the kinds of constraint to call while it is being made.
  void join(EntityId a, EntityId b) { same_.join(a.index, b.index); }
  void put_on(EntityId point, EntityId curve) { stated_.emplace_back(point, curve); }
  /// Two lines' directions, or planes' normals, are parallel.
  void align(EntityId a, EntityId b) {
    if (model_->space == 3) aligned_.join(a.index, b.index);
  }
  void put_between(EntityId point, EntityId a, EntityId b) { between_.push_back({point, a, b}); }

  /// The first of the points, or of the lines, that coincide with this one.
  EntityId representative(EntityId entity) const { return EntityId(same_.find(entity.index)); }
  /// Whether the statements say outright that two directions or normals are parallel.
  bool are_aligned(EntityId a, EntityId b) const { return aligned_.find(a.index) == aligned_.find(b.index); }
  /// The points that are known to lie on both curves.
  llvm::SmallVector<EntityId, 2> shared_points(EntityId a, EntityId b) const;

 private:
  struct Between {
    EntityId point, a, b;
  };
  /// A representative, and the point of its set that the statement named.
  using Member = std::pair<EntityId, EntityId>;

  void note(const Constraint& constraint);
  void index_points();
  void align_exact_directions();

  const Model* model_;
  DisjointSets same_;
  DisjointSets aligned_;
  std::vector<std::pair<EntityId, EntityId>> stated_;
  std::vector<Between> between_;
  Store<EntityId, llvm::SmallVector<Member, 2>> points_on_;  ///< Sorted.
};

/// An equation `measurement = value`, written either way round.
struct Dimensioning {
  const Expr* measurement = nullptr;
  ExprId value;

  explicit operator bool() const { return measurement != nullptr; }
};

Dimensioning as_dimensioning(const Model& model, const Constraint& constraint);

}  // namespace gcs::inline model
