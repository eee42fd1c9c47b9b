// Makes a model from another one, without going through text.
#pragma once

#include <llvm/ADT/StringSet.h>

#include <string>
#include <vector>

#include "compiler/model/change.h"
#include "compiler/support/diagnostic.h"

namespace gcs::inline model {

/// The result is the model that the edited file would give: a change that breaks one of the rules in rules.h
/// gets an error, and its statement is left empty. Ids are those of the old model until `finish`.
class ModelBuilder {
 public:
  ModelBuilder(Model model, Diagnostics& diagnostics) : model_(std::move(model)), diagnostics_(diagnostics) {}

  const Model& model() const { return model_; }

  /// Returns the origin of the statement that it adds or changes, which stays the same in the result.
  Origin apply(const Change& change);
  /// Gives a point or a body another `near` position. It does nothing to other kinds.
  void sketch_at(EntityId id, const Vec3& at);
  ExprId number(double value) { return model_.exprs.add({.value = value}); }
  /// Declares it in a statement of its own.
  void add_entity(StatementId after, Entity entity);

  /// Numbers everything in the order of the file.
  Model finish() &&;

 private:
  StatementId make(const AddConstraint& change);
  StatementId make(const CopyConstraint& change);
  StatementId make(const EnforceCandidate& change);
  StatementId make(const RemoveConstraint& change);
  StatementId make(const SetValue& change);
  StatementId make(const TurnIntoMeasure& change);

  StatementId add_statement(StatementId after);
  ExprId measure(const MeasurementKind& kind, llvm::SmallVector<EntityId, 3> operands);
  ExprId name(ParamId id);
  ExprId combine(ExprKind kind, ExprId left, ExprId right);
  ExprId add_up(const Sum& sum);
  ExprId copy(const Model& from, ExprId id);
  /// Takes the constraint out if its value is impossible.
  StatementId checked(Constraint& constraint);
  void order_statements();
  void order_entities();

  Model model_;
  Diagnostics& diagnostics_;
  std::size_t old_statements_ = model_.statements.size();
  std::size_t old_entities_ = model_.entities.size();
  std::vector<StatementId> anchors_;  ///< For each new statement, the old one that it follows.
};

/// Hands out names that the model does not use.
class FreshNames {
 public:
  explicit FreshNames(const Model& model);

  /// Whether the path was free. It no longer is.
  bool take(const std::string& path) { return taken_.insert(path).second; }
  bool is_taken(const std::string& path) const { return taken_.contains(path); }

 private:
  llvm::StringSet<> taken_;
};

}  // namespace gcs::inline model
