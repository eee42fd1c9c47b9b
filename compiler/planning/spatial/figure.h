// Builds a whole figure in space.
#pragma once

#include "compiler/planning/sequence_options.h"
#include "compiler/planning/stage.h"

namespace gcs::planning::spatial {

Stage construct(const Incidence& incidence, const Sketch& sketch, const graph::Departures& departures,
                const SequenceOptions& options);

}  // namespace gcs::planning::spatial
