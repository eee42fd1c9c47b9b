// Edits that mend a surplus or conflicting statement.
#pragma once

#include <llvm/ADT/StringSet.h>

#include <optional>
#include <string>

#include "compiler/model/model.h"
#include "compiler/syntax/diagnostic.h"

namespace gcs {

class FixWriter {
 public:
  FixWriter(const Source& source, const Model& model) : source_(source), model_(model) {}

  // `elsewhere` says that the diagnostic is on another statement, so that the title must name the line.
  Fix remove(const Constraint& constraint, bool elsewhere) const;
  /// The constraint must have its measurements on one side.
  Fix change_value(const Constraint& constraint, double value, bool elsewhere) const;
  std::optional<Fix> make_measure(const Constraint& constraint, bool elsewhere);

 private:
  std::string place(const Constraint& constraint) const;
  std::string fresh_name(const Expr& measured);

  const Source& source_;
  const Model& model_;
  llvm::StringSet<> names_;
};

/// The shortest number that is the value but for rounding.
std::string exact_number(double value, double tolerance);

}  // namespace gcs
