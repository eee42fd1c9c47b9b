#include "compiler/analysis/fixes.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <cmath>

#include "compiler/analysis/reach.h"
#include "compiler/model/vocabulary.h"
#include "compiler/support/numbers.h"
#include "solver/run/verdict.h"

namespace gcs::analysis {

std::string FixWriter::place(const Constraint& constraint) const {
  return "line " + std::to_string(model_.locate(model_.origin(constraint.statement)).line);
}

// A comment on its line stays.
Fix FixWriter::remove(const Constraint& constraint, bool elsewhere) const {
  const Source& source = model_.sources[model_.origin(constraint.statement).file];
  const llvm::StringRef text = source.text();
  SourceRange range = model_.origin(constraint.statement).range;
  const auto skip = [&](llvm::StringRef characters) {
    range.end =
        static_cast<std::uint32_t>(std::min(text.find_first_not_of(characters, range.end), text.size()));
  };
  skip(" \t;");
  const std::uint32_t line_start = source.line_range(source.locate(range.begin).line).begin;
  const bool ends_line = range.end == text.size() || text[range.end] == '\n' || text[range.end] == '\r';
  if (ends_line && text.slice(line_start, range.begin).trim().empty()) {
    range.begin = line_start;
    range.end += text.substr(range.end).startswith("\r\n") ? 2 : range.end < text.size() ? 1 : 0;
  }
  return {elsewhere ? "Delete the constraint on " + place(constraint) : "Delete this constraint",
          {{range, ""}}};
}

Fix FixWriter::change_value(const Constraint& constraint, double value, bool elsewhere) const {
  const Expr& old = model_.exprs[sides_of(model_, constraint).value];
  const std::string number = text_within(value, 1e-11 * std::max(std::abs(value), std::abs(old.value)));
  return {"Change the value " + (elsewhere ? "on " + place(constraint) + " " : "") + "to " + number,
          {{old.range, number}}};
}

std::string FixWriter::fresh_name(const Expr& measured) {
  if (names_.empty()) {
    for (const Entity& entity : model_.entities) names_.insert(entity.name);
    for (const Param& param : model_.params) names_.insert(param.name);
    for (const Measure& measure : model_.measures) names_.insert(measure.name);
    for (const Statement& statement : model_.statements) names_.insert(statement.label);
  }
  std::string stem = measured.measurement != nullptr ? std::string(measured.measurement->name) : "value";
  for (const EntityId id : measured.entities) stem += '_' + model_.entities[id].name;
  std::ranges::replace(stem, '.', '_');
  std::string name = stem;
  for (int count = 2; !names_.insert(name).second; ++count) name = stem + '_' + std::to_string(count);
  return name;
}

std::optional<Fix> FixWriter::make_measure(const Constraint& constraint, bool elsewhere) {
  const Sides sides = sides_of(model_, constraint);
  if (!sides) return std::nullopt;
  const Statement& statement = model_.statements[constraint.statement];
  const Expr& measured = model_.exprs[sides.measured];
  const std::string name = statement.label.empty() ? fresh_name(measured) : statement.label;
  return Fix{
      "Turn " + (elsewhere ? place(constraint) : "it") + " into a measure",
      {{statement.origin.range,
        "measure " + name + " = " + std::string(model_.text({measured.range, statement.origin.file}))}}};
}

}  // namespace gcs::analysis
