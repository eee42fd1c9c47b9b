// What tests ask about the diagnostics of conflicting, unsolvable and redundant figures.
#pragma once

#include <set>
#include <string>

#include "compiler/compiler.h"

namespace gcs::test {

using Labels = std::set<std::string>;

/// Whether diagnostics with this status name a group of statements.
bool is_fault(compiler::Status status);

/// The statements that a diagnostic and its notes are on. One without a label is "line N".
Labels group_of(const Source& source, const Model& model, const Diagnostic& diagnostic);

/// Each fix of each fault leaves fewer of its kind, and brings no error of the text.
void expect_fixes_help(const Source& source, const compiler::Compilation& compilation);

/// All of them, as gcsc prints them.
std::string render_all(const Sources& sources, const Diagnostics& diagnostics);

}  // namespace gcs::test
