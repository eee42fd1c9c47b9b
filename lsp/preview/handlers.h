// The custom requests behind an editor's preview and commands. docs/vscode.md describes them.
#pragma once

#include "lsp/workspace/request.h"

namespace gcs::lsp::preview {

/// `gcs/figure`: what there is to draw, perhaps with other params or a point moved.
std::string figure(const Request& request);

/// `gcs/move`: the edits that sketch a free point elsewhere.
Json move(const Request& request);

/// `gcs/motion`: how far a param can be played, and the paths of some points as it is.
std::string motion(const Request& request);

/// `gcs/solutions`: lists them, for `gcs/figure` and `gcs/adopt`, and says how many there are.
Json solutions(const Request& request);

/// `gcs/adopt`: the edits that sketch one of those.
Json adopt(const Request& request);

/// `gcs/complete`: the edits that finish the figure.
Json complete(const Request& request);

/// `gcs/plan`: the plan in words, or as its file.
Json plan(const Request& request);

/// `gcs/export`: the figure as SVG or DXF, or its plan as a C++ header.
Json exported(const Request& request);

}  // namespace gcs::lsp::preview
