// The values of measures and of derived params, after their statements.
#pragma once

#include "lsp/request.h"

namespace gcs::lsp {

Json inlay_hints(const Request& request);

}  // namespace gcs::lsp
