// The drawing tools: what each makes of some clicks.
#pragma once

#include <span>

#include "lsp/sketching/new_lines.h"
#include "lsp/sketching/snapping.h"

namespace gcs::lsp::sketching {

struct Hint {
  std::string text;  ///< The relation or the point that a click has snapped to.
  Vec2 at;
};

struct Draft {
  std::vector<drawing::DrawnEntity> shapes;
  std::vector<Hint> hints;  ///< For the last click.
  bool is_whole = false;    ///< Whether the tool takes no more clicks.
  std::vector<Edit> edits;  ///< None if the clicks make nothing yet.
};

/// Without `with_relations`, it only declares. Throws `ProtocolError` if there is no such tool.
Draft draft_of(const Snapper& snapper, std::string_view tool, std::span<const Vec2> clicks,
               bool with_relations = true);

}  // namespace gcs::lsp::sketching
