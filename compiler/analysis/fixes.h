// Edits that mend a surplus or conflicting statement.
#pragma once

#include <llvm/ADT/StringSet.h>

#include <optional>
#include <string>

#include "compiler/model/model.h"
#include "compiler/support/diagnostic.h"

namespace gcs::analysis {

class FixWriter {
 public:
  explicit FixWriter(const Model& model) : model_(model) {}

  // `elsewhere` says that the diagnostic is on another statement, so that the title must name the line.
  Fix remove(const Constraint& constraint, bool elsewhere) const;
  /// The constraint must have its measurements on one side.
  Fix change_value(const Constraint& constraint, double value, bool elsewhere) const;
  std::optional<Fix> make_measure(const Constraint& constraint, bool elsewhere);

 private:
  std::string place(const Constraint& constraint) const;
  std::string fresh_name(const Expr& measured);

  const Model& model_;
  llvm::StringSet<> names_;
};

}  // namespace gcs::analysis
