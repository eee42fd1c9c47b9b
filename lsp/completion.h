// What can be written at the cursor, by its place in the statement and by type.
#pragma once

#include "lsp/request.h"

namespace gcs::lsp {

Json completions(const Request& request);

}  // namespace gcs::lsp
