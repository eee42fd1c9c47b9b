// Takes out the variables that an equation gives outright. The rest have fewer solutions at a random value.
#pragma once

#include <vector>

#include "compiler/homotopy/system.h"

namespace gcs::homotopy {

struct Substituted {
  System system;
  std::vector<Form> originals;  ///< Each variable that there was, in its circuit.
};

Substituted substitute(const System& system);

}  // namespace gcs::homotopy
