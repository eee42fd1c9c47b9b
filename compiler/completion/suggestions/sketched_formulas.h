// What the `near` of points and rounds say in terms of params.
#pragma once

#include "compiler/model/change.h"

namespace gcs::completion::inline suggestions {

/// Each is a sum, with like terms gathered and the number last.
class SketchedFormulas {
 public:
  explicit SketchedFormulas(const Model& model);

  /// None if it has no `near` or `=` of its own.
  std::optional<Sum> coordinate(EntityId point, std::size_t axis) const;
  std::optional<Sum> offset(EntityId from, EntityId to, std::size_t axis) const;
  std::optional<Sum> radius(EntityId round) const;
  /// Whether other values of the params would part two points along an axis.
  bool may_part(EntityId a, EntityId b, std::size_t axis) const { return has_param(offset(a, b, axis)); }
  bool has_param(EntityId point) const {
    return llvm::any_of(model_.entities[point].placement.at, [&](ExprId id) { return varies(id); });
  }
  double value_of(const Sum& sum) const;

  static bool has_param(const std::optional<Sum>& sum) {
    return sum && !sum->empty() && !sum->front().is_number();
  }

 private:
  bool varies(ExprId id) const { return shifted_[id] != model_.exprs[id].value; }
  /// Returns whether it can be written out again.
  bool add(ExprId id, double factor, int depth, Sum& sum) const;
  bool can_copy(ExprId id, int depth) const;
  void gather(Summand summand, Sum& sum) const;

  const Model& model_;
  /// Each expression's value at other values of the params. Two that agree at both are the same.
  Store<ExprId, double> shifted_;
};

Sum scaled(Sum sum, double factor);

}  // namespace gcs::completion::inline suggestions
