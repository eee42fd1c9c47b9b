// Words and repairs for the groups of statements that are at fault.
#pragma once

#include "compiler/analysis/dependencies.h"
#include "compiler/analysis/impasse.h"
#include "compiler/analysis/redundancy.h"
#include "compiler/analysis/repairs.h"

namespace gcs::analysis {

/// Appends a diagnostic for each fault, and collects the repairs for them.
class FaultReport {
 public:
  FaultReport(const StatementIndex& index, Diagnostics& diagnostics)
      : index_(index), model_(index.model()), diagnostics_(diagnostics), maker_(model_) {}

  void redundant(const Redundancy& redundancy);
  /// `solved` is a sketch in which all holds but what is set aside. A conflict if the others fix what the
  /// impasse's culprit says, and else unsolvable.
  void impossible(const Impasse& impasse, const Sketch& solved,
                  const llvm::DenseSet<std::uint32_t>& set_aside);
  /// For when nothing could be solved.
  void impossible(const Impasse& impasse, const planning::Condition& condition);
  std::vector<Repair> take_repairs() { return std::move(repairs_); }

 private:
  /// On the group's last constraint, with a note on each of the others.
  Diagnostic attach(Code code, const Group& group, std::string_view note) const;
  StatementId last_of(const Group& group) const;
  Note& note_on(Diagnostic& diagnostic, StatementId member) const;
  /// For the diagnostic that is appended next.
  void offer(Repair repair);
  /// Offers to delete it, and to make a measure of it.
  void offer_to_drop(StatementId member, bool elsewhere);
  std::string quantity(const Constraint& constraint, double value, int digits) const;
  /// The two values, with enough digits to tell them apart.
  std::pair<std::string, std::string> contrast(const Constraint& constraint, double value) const;
  void conflict(const Group& group, const Impasse& impasse, const Sketch& solved);
  /// How near the member's value the rest of its group lets it come.
  std::optional<std::string> broken_bound(const Group& group, StatementId member, const Sketch& solved) const;
  void unsolvable(const Impasse& impasse, const Sketch& solved);

  const StatementIndex& index_;
  const Model& model_;
  Diagnostics& diagnostics_;
  RepairMaker maker_;
  std::vector<Repair> repairs_;
};

}  // namespace gcs::analysis
