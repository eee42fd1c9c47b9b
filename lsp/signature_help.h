// The operands of the call or the declaration that the cursor is in.
#pragma once

#include "lsp/request.h"

namespace gcs::lsp {

Json signature_help(const Request& request);

}  // namespace gcs::lsp
