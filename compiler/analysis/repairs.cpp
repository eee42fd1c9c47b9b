#include "compiler/analysis/repairs.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/instances.h"
#include "compiler/model/vocabulary.h"
#include "compiler/support/numbers.h"
#include "compiler/support/path.h"

namespace gcs::analysis {

std::string RepairMaker::place(const Constraint& constraint) const {
  return line_in_words(model_, model_.origin(constraint.statement));
}

Repair RepairMaker::remove(const Constraint& constraint, bool elsewhere) const {
  return {elsewhere ? "Delete the constraint on " + place(constraint) : "Delete this constraint",
          RemoveConstraint{id_of(constraint)}};
}

Repair RepairMaker::change_value(const Constraint& constraint, double value, bool elsewhere) const {
  const double old = model_.exprs[sides_of(model_, constraint).value].value;
  const std::string number = text_within(value, 1e-11 * std::max(std::abs(value), std::abs(old)));
  return {"Change the value " + (elsewhere ? "on " + place(constraint) + " " : "") + "to " + number,
          SetValue{id_of(constraint), read_number(number).value_or(value)}};
}

std::string RepairMaker::fresh_name(const Expr& measured) {
  if (!names_) names_.emplace(model_);
  std::string stem = measured.measurement != nullptr ? std::string(measured.measurement->name) : "value";
  for (const EntityId id : measured.entities) {
    const Path path(model_.entities[id].name);
    for (const llvm::StringRef step : path.steps()) {
      stem.append("_").append(stem_of(step));
      for (const long index : indices_of(step)) stem += '_' + std::to_string(std::abs(index));
    }
  }
  std::string name = stem;
  for (int count = 2; !names_->take(name); ++count) name = stem + '_' + std::to_string(count);
  return name;
}

std::optional<Repair> RepairMaker::make_measure(const Constraint& constraint, bool elsewhere) {
  const Sides sides = sides_of(model_, constraint);
  if (!sides) return std::nullopt;
  const std::string& label = model_.statements[constraint.statement].label;
  return Repair{
      "Turn " + (elsewhere ? place(constraint) : "it") + " into a measure",
      TurnIntoMeasure{id_of(constraint), label.empty() ? fresh_name(model_.exprs[sides.measured]) : label}};
}

}  // namespace gcs::analysis
