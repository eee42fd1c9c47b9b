// Ends the server when its editor has died. The end of the input does not always tell, since another process
// may have inherited the pipe.
#pragma once

#include <cstdint>

namespace gcs::lsp {

/// From a thread of its own, exits with status 1 once that process is gone. Ignores what is no process id.
void exit_with_process(std::int64_t id);

}  // namespace gcs::lsp
