// Small models made of some of a model's statements, on which a suspicion can be tried.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <memory>
#include <span>
#include <vector>

#include "compiler/model/incidence.h"
#include "compiler/model/sketch.h"

namespace gcs::analysis {

/// Statements that have equations: enforced constraints, and the declarations of arcs.
using Group = std::vector<StatementId>;

/// Its statements keep their ids, but it has no table of them. Params are replaced by their values.
class Excerpt {
 public:
  Excerpt(Model model, std::vector<EntityId> originals);

  const Model& model() const { return *model_; }
  const Incidence& incidence() const { return incidence_; }
  EntityId original(EntityId own) const { return originals_[own.index]; }
  /// Its own part of a sketch of the whole model.
  Sketch part_of(const Sketch& whole) const;
  /// Writes a sketch of its own into one of the whole model.
  void put_back(const Sketch& own, Sketch& whole) const;

 private:
  std::unique_ptr<Model> model_;
  std::vector<EntityId> originals_;
  Incidence incidence_;
};

/// Knows which statements are about which entities.
class StatementIndex {
 public:
  explicit StatementIndex(const Model& model);

  const Model& model() const { return model_; }
  /// In the order of the file.
  const Group& all() const { return all_; }
  /// Null for a declaration.
  const Constraint* constraint(StatementId id) const { return constraints_[id]; }
  /// What it names, and the parts of those.
  llvm::ArrayRef<EntityId> entities(StatementId id) const { return entities_[id]; }
  /// None for an entity that cannot move.
  llvm::ArrayRef<StatementId> statements_at(EntityId id) const { return statements_at_[id]; }

  struct Request {
    std::span<const StatementId> enforced;
    std::span<const StatementId> mentioned;  ///< Only their entities are taken.
    ExprId measured;                         ///< Becomes its one measure.
    bool every_entity = false;
  };
  /// Segments, lines and arcs come with their points.
  Excerpt excerpt(const Request& request) const;

  /// Adds statements that share entities with the group, nearest first, until it has `size` or none is left.
  void grow(Group& group, std::size_t size, llvm::function_ref<bool(StatementId)> is_excluded) const;
  void grow(Group& group, std::size_t size, const llvm::DenseSet<std::uint32_t>& excluded) const {
    grow(group, size, [&](StatementId id) { return excluded.contains(id.index); });
  }

 private:
  void index(StatementId statement, llvm::SmallVector<EntityId, 8> named);
  std::vector<EntityId> entities_for(const Request& request) const;

  const Model& model_;
  Group all_;
  Store<StatementId, const Constraint*> constraints_;
  Store<StatementId, llvm::SmallVector<EntityId, 4>> entities_;
  Store<EntityId, llvm::SmallVector<StatementId, 4>> statements_at_;
  Store<EntityId, llvm::SmallVector<EntityId, 2>> drawn_from_;  ///< By their last part.
};

Group without(Group group, StatementId statement);

}  // namespace gcs::analysis
