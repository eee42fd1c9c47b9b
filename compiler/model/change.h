// Changes to a model, as data. A `ModelBuilder` makes them, and printing/ turns them into edits of the text.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "compiler/model/model.h"

namespace gcs::inline model {

/// `factor`, times a param, an expression of the model or a measurement, if it has one of them.
struct Summand {
  double factor = 1;
  ParamId param;
  ExprId expr;
  std::string_view measurement;
  llvm::SmallVector<EntityId, 3> operands;

  bool is_number() const { return !param && !expr && measurement.empty(); }
  /// The whole number that it is better written as divided by; else 0.
  double divisor() const;
  bool operator==(const Summand&) const = default;
};

using Sum = std::vector<Summand>;

/// `relation(operands)` or `measurement(operands) = value`. A candidate's measurement may lack the value.
/// It cannot be about what is drawn of an outline, nor mirror a curve.
struct SimpleConstraint {
  std::string_view name;
  llvm::SmallVector<EntityId, 3> operands;  ///< As they are written.
  std::optional<double> value;
  Sum formula;            ///< In place of the value.
  std::string new_param;  ///< If not empty, a param of this name is declared, to hold the value.

  bool operator==(const SimpleConstraint&) const = default;
};

/// Where a new statement goes.
struct Insertion {
  StatementId after;
  bool opens_paragraph = false;
};

struct AddConstraint {
  Insertion place;
  SimpleConstraint constraint;
  bool candidate = false;
};

/// From a model with the same entities and params. The copy is enforced.
struct CopyConstraint {
  Insertion place;
  const Model* from = nullptr;
  ConstraintId constraint;
};

struct EnforceCandidate {
  ConstraintId constraint;
  std::optional<double> value;  ///< For a measurement that has none.
  Insertion place;              ///< For a copy of it, if it stands in a shape or a loop.
};

struct RemoveConstraint {
  ConstraintId constraint;
};

// These two need an equation with all its measurements on one side.
struct SetValue {
  ConstraintId constraint;
  double value = 0;
};
struct TurnIntoMeasure {
  ConstraintId constraint;
  std::string name;
};

using Change = std::variant<AddConstraint, CopyConstraint, EnforceCandidate, RemoveConstraint, SetValue,
                            TurnIntoMeasure>;

}  // namespace gcs::inline model
