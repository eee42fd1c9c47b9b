// The formatter's edits, for a document or a range of its lines.
#pragma once

#include "lsp/request.h"

namespace gcs::lsp {

Json formatting(const Request& request);

}  // namespace gcs::lsp
