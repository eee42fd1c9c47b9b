#include "compiler/completion/candidates.h"

#include <algorithm>
#include <cmath>

#include "compiler/analysis/fixes.h"
#include "compiler/analysis/reach.h"
#include "compiler/semantics/build_model.h"
#include "compiler/support/numbers.h"
#include "compiler/syntax/scanner.h"

namespace gcs::completion {
namespace {

/// An equation with its value as a number; else empty.
std::string with_number(const Source& source, const Model& model, const Constraint& constraint,
                        std::string_view unit) {
  const Sides sides = sides_of(model, constraint);
  if (!sides) return {};
  const double value = model.exprs[sides.value].value;
  const Dimension dimension = model.exprs[sides.measured].dimension.value_or(Dimension{});
  if (model.unit != unit && dimension.length != 0 && dimension != Dimension{.length = 1}) return {};
  return plain_text(source, model.exprs[sides.measured].range) + " = " +
         text_within(value, 1e-14 * std::abs(value)) +
         (model.unit != unit && dimension.length != 0 ? ' ' + model.unit : "");
}

EntityId loose_among(const Examination& original, const Constraint& constraint, const Draft& draft) {
  llvm::SmallVector<EntityId, 8> entities = entities_named(original.model, constraint);
  for (const EntityId named : entities_named(original.model, constraint))
    entities.append(original.model.entities[named].parts);
  return std::ranges::min(entities, {}, [&](EntityId id) { return draft.part_of(id); });
}

}  // namespace

std::string plain_text(const Source& source, SourceRange range) {
  std::string text;
  syntax::Scanner scanner(source.text(range));
  std::uint32_t last_end = 0;
  for (syntax::Token token = scanner.next(); token.kind != syntax::TokenKind::End; token = scanner.next()) {
    if (token.kind == syntax::TokenKind::Colon || token.kind == syntax::TokenKind::Candidate) {
      text.clear();
      continue;
    }
    if (!text.empty() && token.range.begin > last_end) text += ' ';
    text += source.text(range).substr(token.range.begin, token.range.end - token.range.begin);
    last_end = token.range.end;
  }
  return text;
}

Additions own_candidates(const Examination& original, const Draft& draft) {
  Additions candidates;
  for (const Constraint& constraint : original.model.constraints) {
    if (!constraint.candidate) continue;
    Addition& addition = candidates.emplace_back(Addition{.candidate = constraint.statement});
    addition.text = plain_text(original.source, original.model.origin(constraint.statement).range);
    if (constraint.relation == nullptr && !constraint.right) addition.value = NAN;
    addition.about = loose_among(original, constraint, draft);
  }
  return candidates;
}

// Each is read twice in this file: as it was written, and with its value as a number. The first is taken if
// it means the same here.
Additions candidates_from(const Source& other, const Examination& original, Diagnostics& notes,
                          std::vector<SourceRange>& origins) {
  const Model theirs = semantics::build_model(other, notes);
  if (has_errors(notes)) return {};
  std::vector<const Constraint*> offered;
  std::vector<std::string> forms;
  std::string text = original.source.text();
  for (const Constraint& constraint : theirs.constraints) {
    if (constraint.candidate) continue;
    offered.push_back(&constraint);
    const std::string written = plain_text(other, theirs.statements[constraint.statement].origin.range);
    const std::string numeric = with_number(other, theirs, constraint, original.model.unit);
    forms.insert(forms.end(), {written, numeric.empty() ? written : numeric});
  }
  for (const std::string& form : forms) text += "\ncandidate " + form;
  Diagnostics refusals;
  const Model ours = semantics::build_model(Source({}, text), refusals);
  const std::size_t first = original.model.statements.size();
  std::vector<const Constraint*> read(forms.size());
  for (const Constraint& constraint : ours.constraints) {
    if (constraint.statement.index >= first) read[constraint.statement.index - first] = &constraint;
  }

  Additions candidates;
  const auto value_of = [&](const Constraint* constraint) {
    const Sides sides = sides_of(ours, *constraint);
    return sides ? ours.exprs[sides.value].value : 0;
  };
  for (std::size_t i = 0; i < offered.size(); ++i) {
    const SourceRange origin = theirs.statements[offered[i]->statement].origin.range;
    const Constraint* written = read[2 * i];
    const Constraint* numeric = read[(2 * i) + 1];
    if (numeric == nullptr) {
      notes.push_back({Code::PassedOver,
                       {origin},
                       "this is passed over: it does not fit the names in " + original.source.name()});
      continue;
    }
    const bool same = written != nullptr &&
                      std::abs(value_of(written) - value_of(numeric)) <= 1e-12 * std::abs(value_of(numeric));
    candidates.push_back({.text = forms[(2 * i) + (same ? 0 : 1)]});
    origins.push_back(origin);
  }
  return candidates;
}

void measure(Additions& candidates, const Examination& original, const Examination& examined) {
  const graph::ConstraintGraph graph = graph::build_graph(original.incidence, *examined.analysis.solved,
                                                          {.merge_points = false, .with_candidates = true});
  Store<StatementId, ConstraintId> constraints(original.model.statements.size());
  for (const ConstraintId id : original.model.constraints.ids())
    constraints[original.model.constraints[id].statement] = id;
  for (Addition& addition : candidates) {
    if (!addition.value) continue;
    const ConstraintId id = constraints[addition.candidate];
    addition.value = graph.dimension_values[id].value();
    addition.scale = scale_of(original.model.exprs[original.model.constraints[id].left], graph.sketch.size);
    addition.round(1e-12);
  }
}

}  // namespace gcs::completion
