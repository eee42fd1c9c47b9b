// Changes to a model, as data. A `ModelBuilder` makes them, and printing/ turns them into edits of the text.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>

#include "compiler/model/model.h"
#include "solver/triple.h"

namespace gcs::inline model {

/// `relation(operands)` or `measurement(operands) = value`. A candidate's measurement may lack the value.
/// It cannot be about what is drawn of an outline, nor mirror a curve.
struct SimpleConstraint {
  std::string_view name;
  llvm::SmallVector<EntityId, 3> operands;  ///< As they are written.
  std::optional<double> value;

  bool operator==(const SimpleConstraint&) const = default;
  bool operator<(const SimpleConstraint& other) const {
    return std::tie(operands, name, value) < std::tie(other.operands, other.name, other.value);
  }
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

/// Gives a point a new `near`.
struct MovePoint {
  EntityId point;
  Vec3 to;
  double scale = 1;  ///< It is written to the resolution of a figure of this size.
};

using Change = std::variant<AddConstraint, CopyConstraint, EnforceCandidate, RemoveConstraint, SetValue,
                            TurnIntoMeasure, MovePoint>;

}  // namespace gcs::inline model
