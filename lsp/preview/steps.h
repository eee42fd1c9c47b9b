// The construction, as a preview steps through it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "compiler/drafting/point_loci.h"
#include "solver/plan.h"

namespace gcs::lsp::preview {

struct ShownStep {
  std::string text;
  llvm::SmallVector<EntityId, 2> entities;  ///< Those that it works on.
  std::optional<std::vector<Guide>> guides;
};

struct Steps {
  std::vector<ShownStep> list;  ///< Those that `gcsc explain` numbers.
  /// The step after which each entity is known; the first, if none is needed.
  Store<EntityId, std::uint32_t> finishing;
};

Steps steps_of(const Model& model, const Plan& plan);

}  // namespace gcs::lsp::preview
