// Changes that mend a surplus or conflicting statement.
#pragma once

#include <optional>
#include <string>

#include "compiler/model/builder.h"

namespace gcs::analysis {

struct Repair {
  std::string title;
  Change change;
  std::size_t diagnostic = 0;  ///< The index of the one that it answers.
};

class RepairMaker {
 public:
  explicit RepairMaker(const Model& model) : model_(model) {}

  // `elsewhere` says that the diagnostic is on another statement, so that the title must name the line.
  Repair remove(const Constraint& constraint, bool elsewhere) const;
  /// The constraint must have its measurements on one side.
  Repair change_value(const Constraint& constraint, double value, bool elsewhere) const;
  std::optional<Repair> make_measure(const Constraint& constraint, bool elsewhere);

 private:
  ConstraintId id_of(const Constraint& constraint) const {
    return ConstraintId(&constraint - &*model_.constraints.begin());
  }
  std::string place(const Constraint& constraint) const;
  std::string fresh_name(const Expr& measured);

  const Model& model_;
  std::optional<FreshNames> names_;
};

}  // namespace gcs::analysis
