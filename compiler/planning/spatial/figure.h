// Builds a whole figure in space.
#pragma once

#include "compiler/planning/sequence_options.h"
#include "compiler/planning/stage.h"

namespace gcs::spatial {

Stage construct(const Incidence& incidence, const Sketch& sketch, const Departures& departures,
                const SequenceOptions& options);

}  // namespace gcs::spatial
