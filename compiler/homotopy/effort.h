// What a search for roots may spend, and what it has spent.
#pragma once

#include <cstddef>
#include <functional>

#include "compiler/support/cancellation.h"

namespace gcs::homotopy {

struct Effort {
  /// Once so many paths have been followed, no more roots are looked for.
  std::size_t path_limit = 0;
  /// 0 for one on each core. The results are the same for any number.
  std::size_t threads = 1;
  Cancellation cancellation;
  /// Is told `paths` now and then, on the calling thread.
  std::function<void(std::size_t)> progress;
  /// A system is not tried if it has more, once those that an equation gives outright are taken out. It would
  /// seldom have few enough roots, and each path would be slow.
  std::size_t most_unknowns = 30;

  std::size_t paths = 0;
  bool ran_out = false;  ///< Whether a search was cut short by the limit.
};

}  // namespace gcs::homotopy
