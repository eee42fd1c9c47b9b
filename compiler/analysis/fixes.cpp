#include "compiler/analysis/fixes.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "compiler/analysis/reach.h"
#include "compiler/model/vocabulary.h"
#include "solver/verdict.h"

namespace gcs {

std::string exact_number(double value, double tolerance) {
  if (std::abs(value) <= tolerance) return "0";
  // Fewer digits than the whole part has would bring an exponent.
  const int whole_digits = std::abs(value) < 1e15 ? static_cast<int>(std::log10(std::abs(value)) + 1.001) : 1;
  for (int digits = std::max(whole_digits, 1);; ++digits) {
    std::string text = format_number(value, digits);
    double read = 0;
    std::from_chars(text.data(), text.data() + text.size(), read);
    if (std::abs(read - value) <= tolerance || digits >= 17) return text;
  }
}

std::string FixWriter::place(const Constraint& constraint) const {
  return "line " + std::to_string(source_.locate(model_.statements[constraint.statement].range.begin).line);
}

// A comment on its line stays.
Fix FixWriter::remove(const Constraint& constraint, bool elsewhere) const {
  const llvm::StringRef text = source_.text();
  SourceRange range = model_.statements[constraint.statement].range;
  const auto skip = [&](llvm::StringRef characters) {
    range.end =
        static_cast<std::uint32_t>(std::min(text.find_first_not_of(characters, range.end), text.size()));
  };
  skip(" \t;");
  const std::uint32_t line_start = source_.line_range(source_.locate(range.begin).line).begin;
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
  const std::string number = exact_number(value, 1e-11 * std::max(std::abs(value), std::abs(old.value)));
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
  return Fix{"Turn " + (elsewhere ? place(constraint) : "it") + " into a measure",
             {{statement.range, "measure " + name + " = " + std::string(source_.text(measured.range))}}};
}

}  // namespace gcs
