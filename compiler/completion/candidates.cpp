#include "compiler/completion/candidates.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/instances.h"
#include "compiler/printing/changes.h"
#include "compiler/semantics/build_model.h"
#include "compiler/support/numbers.h"

namespace gcs::completion {
namespace {

/// An equation with its value as a number; else empty.
std::string with_number(const Model& model, const Constraint& constraint, std::string_view unit) {
  const Sides sides = sides_of(model, constraint);
  if (!sides) return {};
  const double value = model.exprs[sides.value].value;
  const Dimension dimension = model.exprs[sides.measured].dimension.value_or(Dimension{});
  if (model.unit != unit && dimension.length != 0 && dimension != Dimension{.length = 1}) return {};
  const bool is_instanced = static_cast<bool>(model.origin(constraint.statement).instance);
  return (is_instanced ? printing::expression_text(model, sides.measured)
                       : printing::plain_text(model, {model.exprs[sides.measured].range})) +
         " = " + text_within(value, 1e-14 * std::abs(value)) +
         (model.unit != unit && dimension.length != 0 ? ' ' + model.unit : "");
}

EntityId loose_among(const Constraint& constraint, const Placer& placer) {
  const Model& model = placer.model();
  llvm::SmallVector<EntityId, 8> entities = entities_named(model, constraint);
  for (const EntityId named : entities_named(model, constraint)) entities.append(model.entities[named].parts);
  return std::ranges::min(entities, {}, [&](EntityId id) { return placer.part_of(id); });
}

}  // namespace

Additions own_candidates(const Placer& placer) {
  Additions candidates;
  for (const ConstraintId id : placer.model().constraints.ids()) {
    const Constraint& constraint = placer.model().constraints[id];
    if (!constraint.candidate) continue;
    candidates.push_back({.candidate = id, .about = loose_among(constraint, placer)});
    if (constraint.relation == nullptr && !constraint.right) candidates.back().measured = NAN;
  }
  return candidates;
}

// Each is read twice in this file: as it was written, and with its value as a number. The first is taken if
// it means the same here.
Additions candidates_from(const Source& other, Model& extended, Diagnostics& notes,
                          std::vector<Origin>& origins) {
  const Model theirs = semantics::build_model(other, notes);
  tell_instances(theirs, notes);
  for (Diagnostic& note : notes)
    std::erase_if(note.related, [](const Note& related) { return related.origin.file != kMainFile; });
  if (has_errors(notes)) return {};
  std::vector<Origin> offered;
  std::vector<std::string> readings;
  for (const Constraint& constraint : theirs.constraints) {
    if (constraint.candidate || theirs.statements[constraint.statement].generated) continue;
    offered.push_back(in_main_file(theirs, theirs.origin(constraint.statement)));
    const std::string written = printing::constraint_text(theirs, constraint);
    const std::string numeric = with_number(theirs, constraint, extended.unit);
    readings.insert(readings.end(), {written, numeric.empty() ? written : numeric});
  }
  const std::vector<ConstraintId> read = semantics::read_candidates(extended, readings);

  Additions candidates;
  const auto value_of = [&](ConstraintId id) {
    const Sides sides = sides_of(extended, extended.constraints[id]);
    return sides ? extended.exprs[sides.value].value : 0;
  };
  for (std::size_t i = 0; i < offered.size(); ++i) {
    const ConstraintId written = read[2 * i];
    const ConstraintId numeric = read[(2 * i) + 1];
    if (!numeric) {
      notes.push_back(
          {Code::PassedOver, offered[i],
           "this is passed over: it does not fit the names in " + extended.sources[kMainFile].name()});
      continue;
    }
    const bool same =
        written && std::abs(value_of(written) - value_of(numeric)) <= 1e-12 * std::abs(value_of(numeric));
    candidates.push_back({.candidate = same ? written : numeric, .from = &extended});
    origins.push_back(offered[i]);
  }
  return candidates;
}

void measure(Additions& candidates, const Trial& original, const Trial& trial) {
  const graph::ConstraintGraph graph = graph::build_graph(original.incidence, *trial.analysis.solved,
                                                          {.merge_points = false, .with_candidates = true});
  for (Addition& addition : candidates) {
    if (!addition.measured) continue;
    const ConstraintId id = addition.candidate;
    addition.measured = graph.dimension_values[id].value();
    addition.scale = scale_of(original.model.exprs[original.model.constraints[id].left], graph.sketch.size);
    addition.round(1e-12);
  }
}

}  // namespace gcs::completion
