// What a name stands for in the solved figure, and help for the language's words.
#pragma once

#include "lsp/request.h"

namespace gcs::lsp {

Json hover(const Request& request);

}  // namespace gcs::lsp
