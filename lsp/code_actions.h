// The compiler's fixes, and the update of the sketch, as code actions with their edits attached.
#pragma once

#include "lsp/request.h"

namespace gcs::lsp {

Json code_action_kinds();

Json code_actions(const Request& request);

}  // namespace gcs::lsp
