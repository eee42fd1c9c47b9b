// The standard requests about a document.
#pragma once

#include <string>

#include "lsp/protocol/json.h"
#include "lsp/workspace/request.h"

namespace gcs::lsp::features {

/// The compiler's fixes, and the update of the sketch, with their edits attached.
Json code_actions(const Request& request);
Json code_action_kinds();

/// One, above the first line, with the status and the freedom.
Json code_lenses(const Request& request);

/// What can be written at the cursor, by its place in the statement and by type.
Json completions(const Request& request);

/// The operands of the call or the declaration that the cursor is in.
Json signature_help(const Request& request);

/// The formatter's edits, for a document or a range of its lines.
Json formatting(const Request& request);

/// What a name stands for in the solved figure, and help for the language's words.
Json hover(const Request& request);

/// The values of measures and of derived params, after their statements.
Json inlay_hints(const Request& request);

// About one symbol and its occurrences.
Json definition(const Request& request);
Json references(const Request& request);
Json highlights(const Request& request);
Json prepare_rename(const Request& request);
Json rename_symbol(const Request& request);

// The structure of a file.
Json document_symbols(const Request& request);
Json folding_ranges(const Request& request);

/// A colour for every word. The modifier `free` marks the entities that can still move.
std::string semantic_tokens(const Request& request);
Json semantic_legend();

}  // namespace gcs::lsp::features
