#include "compiler/analysis/fault_report.h"

#include <algorithm>
#include <cmath>

#include "compiler/analysis/implication.h"
#include "compiler/analysis/reach.h"
#include "compiler/model/instances.h"
#include "compiler/planning/folds.h"
#include "compiler/support/spelling.h"
#include "solver/number_text.h"
#include "solver/run/verdict.h"

namespace gcs::analysis {
namespace {

std::string quoted(const Model& model, StatementId statement) {
  return quote(model.text(model.origin(statement)));
}

Group with(Group group, StatementId statement) {
  group.push_back(statement);
  return group;
}

// Premises may hold a value still near one solution, as at a dead centre, and yet allow another.
bool fails_alone(const StatementIndex& index, Group group, const Impasse& impasse, const Sketch& solved) {
  std::ranges::sort(group);
  const auto is_kept = [&](StatementId id) {
    return index.constraint(id) == nullptr || std::ranges::binary_search(group, id);
  };
  return std::ranges::all_of(impasse.group, is_kept) ||
         !solve_excerpt(index.excerpt({.enforced = group}), solved).attempt.solves();
}

}  // namespace

StatementId FaultReport::last_of(const Group& group) const {
  return std::ranges::max(group, {},
                          [&](StatementId id) { return std::pair(index_.constraint(id) != nullptr, id); });
}

Diagnostic FaultReport::attach(Code code, const Group& group, std::string_view note) const {
  if (group.empty()) return {code};
  const StatementId last = last_of(group);
  Diagnostic diagnostic{code, model_.origin(last)};
  Group others = without(group, last);
  std::ranges::sort(others);
  for (const StatementId id : others) {
    if (index_.constraint(id) != nullptr)
      diagnostic.related.push_back({model_.origin(id), std::string(note) + ' ' + quoted(model_, id)});
  }
  return diagnostic;
}

Note& FaultReport::note_on(Diagnostic& diagnostic, StatementId member) const {
  return *std::ranges::find(diagnostic.related, model_.origin(member), &Note::origin);
}

void FaultReport::offer(Repair repair) {
  repair.diagnostic = diagnostics_.size();
  repairs_.push_back(std::move(repair));
}

void FaultReport::offer_to_drop(StatementId member, bool elsewhere) {
  const Constraint& constraint = *index_.constraint(member);
  offer(maker_.remove(constraint, elsewhere));
  if (std::optional<Repair> repair = maker_.make_measure(constraint, elsewhere)) offer(std::move(*repair));
}

std::string FaultReport::quantity(const Constraint& constraint, double value, int digits) const {
  const Dimension dimension =
      model_.exprs[sides_of(model_, constraint).measured].dimension.value_or(Dimension{});
  const std::string number = number_text(value, digits);
  if (dimension == Dimension{.length = 1}) return number + ' ' + model_.unit;
  return dimension == Dimension{.angle = 1} ? number + " degrees" : number;
}

std::pair<std::string, std::string> FaultReport::contrast(const Constraint& constraint, double value) const {
  const double stated = model_.exprs[sides_of(model_, constraint).value].value;
  if (std::abs(value) < 1e-8 * std::abs(stated)) value = 0;
  int digits = 6;
  while (digits < 15 && number_text(value, digits) == number_text(stated, digits)) ++digits;
  return {quantity(constraint, value, digits), quantity(constraint, stated, digits)};
}

void FaultReport::redundant(const Redundancy& redundancy) {
  const Group group = with(redundancy.premises, redundancy.surplus);
  const bool elsewhere = last_of(group) != redundancy.surplus;
  Diagnostic diagnostic = attach(Code::Redundant, group, elsewhere ? "together with" : "it follows from");
  const Origin surplus = model_.origin(redundancy.surplus);
  if (elsewhere) {
    diagnostic.message = "this makes the constraint on " + line_in_words(model_, surplus) + " redundant";
    note_on(diagnostic, redundancy.surplus).message =
        quoted(model_, redundancy.surplus) + " is the redundant one";
  } else {
    diagnostic.message = diagnostic.related.empty() ? "this already holds by the declarations"
                                                    : "this already follows from other constraints";
  }
  diagnostic.unnecessary = surplus.range;
  offer_to_drop(redundancy.surplus, elsewhere);
  diagnostics_.push_back(std::move(diagnostic));
}

void FaultReport::conflict(const Group& group, const Impasse& impasse, const Sketch& solved) {
  const StatementId culprit = impasse.set_aside;
  Diagnostic diagnostic = attach(Code::Conflict, group, "it conflicts with");
  const std::string others = diagnostic.related.empty() ? "the declarations" : "the other constraints";
  diagnostic.message = impasse.degeneracy.empty() ? "this disagrees with " + others : impasse.degeneracy;
  const StatementId last = last_of(group);
  for (const StatementId id : last == culprit ? Group{last} : Group{last, culprit}) {
    const Constraint& constraint = *index_.constraint(id);
    const bool elsewhere = id != last;
    // No other value would mend what is degenerate.
    const bool is_degenerate = id == culprit && !impasse.degeneracy.empty();
    if (const std::optional<double> value =
            is_degenerate ? std::nullopt : implied_value(index_, solved, without(group, id), id)) {
      auto [implied, stated] = contrast(constraint, *value);
      implied = implied == stated ? "degenerate" : implied + ", not " + stated;
      if (!elsewhere) {
        diagnostic.message = others + " make this " + implied;
      } else {
        note_on(diagnostic, id).message = quoted(model_, id) + ": the others make this " + implied;
      }
      offer(maker_.change_value(constraint, *value, elsewhere));
    }
    offer_to_drop(id, elsewhere);
  }
  diagnostics_.push_back(std::move(diagnostic));
}

std::optional<std::string> FaultReport::broken_bound(const Group& group, StatementId member,
                                                     const Sketch& solved) const {
  const std::optional<double> bound = nearest_value(index_, solved, without(group, member), member);
  if (!bound) return std::nullopt;
  const Constraint& constraint = *index_.constraint(member);
  const auto [reached, stated] = contrast(constraint, *bound);
  const bool below = *bound < model_.exprs[sides_of(model_, constraint).value].value;
  return below ? "at most " + reached + " can be reached, not " + stated
               : "this must be at least " + reached + ", not " + stated;
}

void FaultReport::unsolvable(const Impasse& impasse, const Sketch& solved) {
  Diagnostic diagnostic = attach(Code::Unsolvable, impasse.group, "together with");
  const StatementId last = last_of(impasse.group);
  const std::optional<std::string> bound = broken_bound(impasse.group, last, solved);
  std::optional<std::string> culprit_bound =
      impasse.set_aside == last ? std::nullopt : broken_bound(impasse.group, impasse.set_aside, solved);
  // A bound comes from following the sketch's solution to its end, and so proves that much.
  const bool is_bounded = (bound || culprit_bound) && planning::is_drawn(model_, solved);
  diagnostic.message = impasse.proven ? "there is no solution: "
                       : is_bounded   ? "there is no solution like the sketch: "
                                      : "the search for a solution gave up: ";
  diagnostic.message += bound.value_or(impasse.reason);
  offer_to_drop(last, false);
  if (culprit_bound)
    note_on(diagnostic, impasse.set_aside).message =
        quoted(model_, impasse.set_aside) + ": " + *culprit_bound;
  if (impasse.set_aside != last) offer_to_drop(impasse.set_aside, true);
  diagnostics_.push_back(std::move(diagnostic));
}

void FaultReport::impossible(const Impasse& impasse, const Sketch& solved,
                             const llvm::DenseSet<std::uint32_t>& set_aside) {
  if (impasse.is_implied) return conflict(impasse.group, impasse, solved);
  Group seed = impasse.group;
  std::erase_if(seed,
                [&](StatementId id) { return id != impasse.set_aside && set_aside.contains(id.index); });
  seed = first_order_premises(index_, solved, seed, impasse.set_aside);
  const Implication implication(index_, solved, impasse.set_aside, Implication::Claim::Fails);
  const std::optional<Group> premises = implication.minimal_premises(std::move(seed), set_aside);
  if (!premises) return unsolvable(impasse, solved);
  const Group group = with(*premises, impasse.set_aside);
  return fails_alone(index_, group, impasse, solved) ? conflict(group, impasse, solved)
                                                     : unsolvable(impasse, solved);
}

void FaultReport::impossible(const Impasse& impasse, const planning::Condition& condition) {
  const bool disagrees = impasse.is_implied || planning::is_agreement(condition.kind);
  Diagnostic diagnostic =
      attach(disagrees ? Code::Conflict : Code::Unsolvable, impasse.group, "together with");
  diagnostic.message = impasse.reason;
  diagnostics_.push_back(std::move(diagnostic));
}

}  // namespace gcs::analysis
