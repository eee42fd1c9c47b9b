// The structure of a file: its symbols, and what can be folded.
#pragma once

#include "lsp/request.h"

namespace gcs::lsp {

Json document_symbols(const Request& request);
Json folding_ranges(const Request& request);

}  // namespace gcs::lsp
