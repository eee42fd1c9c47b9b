#include "tests/compiler/faults.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace gcs::test {
namespace {

std::ptrdiff_t count_of(const compiler::Compilation& compilation, compiler::Status status) {
  return std::ranges::count(compilation.diagnostics, status, compiler::status_of);
}

std::string label_at(const Source& source, const Model& model, std::uint32_t offset) {
  for (const Statement& statement : model.statements) {
    if (statement.origin.range.begin <= offset && offset < statement.origin.range.end &&
        !statement.label.empty())
      return statement.label;
  }
  return "line " + std::to_string(source.locate(offset).line);
}

}  // namespace

bool is_fault(compiler::Status status) {
  return status == compiler::Status::Conflict || status == compiler::Status::Unsolvable ||
         status == compiler::Status::Redundant;
}

Labels group_of(const Source& source, const Model& model, const Diagnostic& diagnostic) {
  Labels labels{label_at(source, model, diagnostic.origin.range.begin)};
  for (const Note& note : diagnostic.related) labels.insert(label_at(source, model, note.origin.range.begin));
  return labels;
}

void expect_fixes_help(const Source& source, const compiler::Compilation& compilation) {
  for (const Diagnostic& diagnostic : compilation.diagnostics) {
    const compiler::Status fault = compiler::status_of(diagnostic);
    if (!is_fault(fault)) continue;
    for (const Fix& fix : diagnostic.fixes) {
      SCOPED_TRACE(render(compilation.model.sources, diagnostic) + fix.title);
      const Source fixed(source.name(), apply_edits(source.text(), fix.edits));
      const compiler::Compilation after =
          compiler::compile(fixed, {.wants_plan = false, .wants_fixes = false});
      EXPECT_LT(count_of(after, fault), count_of(compilation, fault));
      EXPECT_LE(count_of(after, compiler::Status::Invalid), count_of(compilation, compiler::Status::Invalid));
    }
  }
}

std::string render_all(const Sources& sources, const Diagnostics& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += render(sources, diagnostic);
  return text;
}

}  // namespace gcs::test
