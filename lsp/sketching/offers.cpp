#include "lsp/sketching/offers.h"

#include <algorithm>
#include <cmath>

#include "compiler/graph/constraint_graph.h"
#include "compiler/model/geometry.h"
#include "compiler/model/rules.h"
#include "compiler/model/vocabulary.h"
#include "compiler/printing/changes.h"
#include "compiler/support/numbers.h"
#include "lsp/sketching/new_lines.h"

namespace gcs::lsp::sketching {
namespace {

using compiler::Status;

/// None if the language refuses it.
std::optional<Model> with_constraint(const Model& model, const SimpleConstraint& constraint,
                                     bool as_candidate) {
  Diagnostics refusals;
  ModelBuilder builder(model, refusals);
  builder.apply(AddConstraint{{StatementId(model.statements.size() - 1)}, constraint, as_candidate});
  return refusals.empty() ? std::optional(std::move(builder).finish()) : std::nullopt;
}

class OfferMaker {
 public:
  OfferMaker(const compiler::Compilation& compilation, double pixel, Cancellation cancellation)
      : compilation_(compilation), model_(compilation.model), pixel_(pixel), cancellation_(cancellation) {}

  void add_relation(const SimpleConstraint& constraint);
  void add_dimension(SimpleConstraint constraint, Dimension dimension);
  std::vector<Offer> take() && { return std::move(offers_); }

 private:
  std::optional<double> measure(const SimpleConstraint& constraint) const;
  void add(const SimpleConstraint& constraint, Status status);
  std::optional<Status> status_with(const SimpleConstraint& constraint) const;

  const compiler::Compilation& compilation_;
  const Model& model_;
  double pixel_;
  Cancellation cancellation_;
  std::vector<Offer> offers_;
};

std::optional<double> OfferMaker::measure(const SimpleConstraint& constraint) const {
  const std::optional<Model> model = with_constraint(model_, constraint, true);
  if (!model) return std::nullopt;
  const graph::ConstraintGraph graph = graph::build_graph(Incidence(*model), *compilation_.solved,
                                                          {.merge_points = false, .with_candidates = true});
  const double value = graph.dimension_values[ConstraintId(model->constraints.size() - 1)].value();
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<Status> OfferMaker::status_with(const SimpleConstraint& constraint) const {
  std::optional<Model> model = with_constraint(model_, constraint, false);
  if (!model) return std::nullopt;
  const compiler::Compilation tried = compiler::compile(
      std::move(*model), {}, {.wants_plan = false, .wants_fixes = false, .cancellation = cancellation_});
  if (tried.status == Status::Invalid) return std::nullopt;
  if (tried.status < Status::Redundant) return tried.status;
  const auto surplus = [](const compiler::Compilation& own) {
    return std::ranges::count(own.diagnostics, Code::Redundant, &Diagnostic::code);
  };
  return surplus(tried) > surplus(compilation_) ? Status::Redundant : Status::Under;
}

void OfferMaker::add(const SimpleConstraint& constraint, Status status) {
  const std::string text = printing::constraint_text(model_, AddConstraint{{}, constraint});
  NewLines lines(model_);
  lines.add(Section::Constraints, text);
  offers_.push_back({std::string(constraint.name), text, status, lines.edits()});
}

void OfferMaker::add_relation(const SimpleConstraint& constraint) {
  if (const std::optional<Status> status = status_with(constraint)) add(constraint, *status);
}

// What is settled already keeps its digits, so that it is called redundant and not in conflict.
void OfferMaker::add_dimension(SimpleConstraint constraint, Dimension dimension) {
  std::optional<double> exact = measure(constraint);
  if (!exact) return;
  const bool is_offset = constraint.name.size() == 2;
  if (is_offset && *exact < 0) {
    std::swap(constraint.operands[0], constraint.operands[1]);
    exact = -*exact;
  }
  std::optional<Status> status;
  for (const double within :
       {dimension.angle != 0 ? 0.5 : std::min(pixel_, 0.02 * std::abs(*exact) + (1e-3 * pixel_)),
        1e-12 * compilation_.solved->size}) {
    constraint.value = read_number(text_within(*exact, within));
    status = status_with(constraint);
    if (status >= Status::Redundant) break;
  }
  if (status) add(constraint, *status);
}

}  // namespace

std::vector<Offer> offers_for(const compiler::Compilation& compilation, llvm::ArrayRef<EntityId> selected,
                              double pixel, Cancellation cancellation) {
  const Model& model = compilation.model;
  OfferMaker maker(compilation, pixel, cancellation);
  const auto fitted = [&](std::span<const Signature> signatures) {
    llvm::SmallVector<EntityId, 3> operands(selected.begin(), selected.end());
    return fit_operands(model, signatures, operands) ? operands : llvm::SmallVector<EntityId, 3>();
  };
  for (const RelationKind& relation : relation_kinds()) {
    auto operands = fitted(relation.signatures);
    const auto is_point = [&](EntityId id) { return model.entities[id].is(kPoint); };
    if (operands.empty() || (relation.needs_sketch && !is_point(operands[0]))) continue;
    // Of three points, the one that lies between the others is the middle, and being their mirror says the
    // same.
    if (operands.size() == 3 && llvm::all_of(operands, is_point)) {
      if (relation.name != "midpoint") continue;
      const auto at = [&](EntityId id) { return compilation.solved->geometry[id].at; };
      const Vec3 mean = (at(operands[0]) + at(operands[1]) + at(operands[2])) / 3;
      std::iter_swap(operands.begin(), std::ranges::min_element(
                                           operands, {}, [&](EntityId id) { return norm(at(id) - mean); }));
    }
    maker.add_relation({relation.name, operands});
  }
  for (const MeasurementKind& measurement : measurement_kinds()) {
    const auto operands = fitted(measurement.signatures);
    if (operands.empty() || measurement.reads != MeasurementKind::Reads::Entities) continue;
    // Between lines that cross, a distance would turn them.
    const bool are_lines =
        llvm::all_of(operands, [&](EntityId id) { return model.entities[id].is(kStraight); });
    const auto axis = [&](EntityId id) { return geometry_of(model, *compilation.solved, id).axis(); };
    if (model.space == 2 && measurement.name == "distance" && are_lines &&
        norm(cross(axis(operands[0]), axis(operands[1]))) > 0.05)
      continue;
    maker.add_dimension({measurement.name, operands}, measurement.dimension);
  }
  return std::move(maker).take();
}

}  // namespace gcs::lsp::sketching
