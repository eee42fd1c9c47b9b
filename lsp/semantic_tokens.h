// A colour for every word. The modifier `free` marks the entities that can still move.
#pragma once

#include "lsp/request.h"

namespace gcs::lsp {

Json semantic_legend();

Json semantic_tokens(const Request& request);

}  // namespace gcs::lsp
