// The custom requests by which a figure is drawn and changed in a preview. docs/vscode.md describes them.
// Each gives edits, and none changes the document.
#pragma once

#include "lsp/workspace/request.h"

namespace gcs::lsp::sketching {

/// `gcs/draw`: what a tool makes of some clicks.
std::string draw(const Request& request);

/// `gcs/offers`: the constraints that fit a selection.
Json offers(const Request& request);

/// `gcs/ghosts`: the constraints that completion would add, each with its place in the figure.
Json ghosts(const Request& request);

/// `gcs/edit`: deletes a selection, or changes a dimension or a param.
Json edit(const Request& request);

}  // namespace gcs::lsp::sketching
