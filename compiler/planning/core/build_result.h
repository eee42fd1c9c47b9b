// A figure, built as far as one set of choices takes it.
#pragma once

#include <memory>
#include <optional>

#include "compiler/graph/system_builder.h"
#include "compiler/planning/core/conditions.h"

namespace gcs::planning::inline core {

struct BuildResult {
  std::unique_ptr<Construction> construction;
  bool finished = false;
  std::optional<Fault> fault;

  // If it is neither finished nor at fault, it must be relaxed from here.
  graph::Block rest;
  graph::Configuration reached;
  Store<graph::VariableId, CauseId> causes;
};

}  // namespace gcs::planning::inline core
