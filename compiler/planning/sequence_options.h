#pragma once

#include "compiler/planning/method.h"

namespace gcs {

struct SequenceOptions {
  Method method = Method::Auto;
  /// Whether the sketch is a solution. Only then can the Jacobian's rank be trusted, to hold what is free and
  /// to set aside what is surplus.
  bool settled = false;
  /// Holds all that the closed forms leave, and not only what is free. Other params then need the relaxation.
  bool holds_all = false;
  int depth = 0;  ///< How many clusters it is inside.
};

}  // namespace gcs
