// The custom requests behind an editor's preview and commands. docs/vscode.md describes them.
#pragma once

#include "lsp/request.h"

namespace gcs::lsp {

/// `gcs/figure`: what there is to draw, perhaps with other params or a point moved.
Json preview_figure(const Request& request);

/// `gcs/move`: the edits that sketch a free point elsewhere.
Json preview_move(const Request& request);

/// `gcs/complete`: the edits that finish the figure.
Json preview_complete(const Request& request);

/// `gcs/plan`: the plan in words, or as its file.
Json preview_plan(const Request& request);

}  // namespace gcs::lsp
