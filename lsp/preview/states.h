// What the analysis says about each entity and statement.
#pragma once

#include <cstdint>
#include <string_view>

#include "compiler/compiler.h"

namespace gcs::lsp::preview {

/// The last of these that applies.
enum class State : std::uint8_t { Fixed, Free, Conflict };

std::string_view name_of(State state);

/// What each statement declares or names.
using Subjects = Store<StatementId, llvm::SmallVector<EntityId, 4>>;

Subjects subjects_of(const Model& model);

/// Whether it is one of a group that cannot all hold.
Store<StatementId, bool> conflicting_statements(const compiler::Compilation& compilation);

Store<EntityId, State> states_of(const compiler::Compilation& compilation, const Subjects& subjects,
                                 const Store<StatementId, bool>& conflicting);

}  // namespace gcs::lsp::preview
