// Words and fixes for the groups of statements that are at fault.
#pragma once

#include "compiler/analysis/dependencies.h"
#include "compiler/analysis/fixes.h"
#include "compiler/analysis/impasse.h"
#include "compiler/analysis/redundancy.h"

namespace gcs::analysis {

class FaultReport {
 public:
  explicit FaultReport(const StatementIndex& index) : index_(index), model_(index.model()), fixes_(model_) {}

  Diagnostic redundant(const Redundancy& redundancy);
  /// `solved` is a sketch in which all holds but what is set aside. A conflict if the others fix what the
  /// impasse's culprit says, and else unsolvable.
  Diagnostic impossible(const Impasse& impasse, const Sketch& solved,
                        const llvm::DenseSet<std::uint32_t>& set_aside);
  /// For when nothing could be solved.
  Diagnostic impossible(const Impasse& impasse, const planning::Condition& condition) const;

 private:
  /// On the group's last constraint, with a note on each of the others.
  Diagnostic attach(Code code, const Group& group, std::string_view note) const;
  StatementId last_of(const Group& group) const;
  Note& note_on(Diagnostic& diagnostic, StatementId member) const;
  /// Adds the fixes that delete it, and that make a measure of it.
  void offer_to_drop(Diagnostic& diagnostic, StatementId member, bool elsewhere);
  std::string quantity(const Constraint& constraint, double value, int digits) const;
  /// The two values, with enough digits to tell them apart.
  std::pair<std::string, std::string> contrast(const Constraint& constraint, double value) const;
  Diagnostic conflict(const Group& group, StatementId culprit, const Sketch& solved);
  /// How near the member's value the rest of its group lets it come.
  std::optional<std::string> broken_bound(const Group& group, StatementId member, const Sketch& solved) const;
  Diagnostic unsolvable(const Impasse& impasse, const Sketch& solved);

  const StatementIndex& index_;
  const Model& model_;
  FixWriter fixes_;
};

}  // namespace gcs::analysis
