#include "lsp/client_watch.h"

#include <sys/types.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <thread>
#include <utility>

namespace gcs::lsp {

void exit_with_process(std::int64_t id) {
  if (id <= 0 || !std::in_range<pid_t>(id)) return;
  std::thread([id] {
    while (kill(static_cast<pid_t>(id), 0) == 0 || errno != ESRCH)
      std::this_thread::sleep_for(std::chrono::milliseconds(500));
    // The other threads may be blocked on the pipes, so they cannot be joined.
    std::_Exit(1);
  }).detach();
}

}  // namespace gcs::lsp
