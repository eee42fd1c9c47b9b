// What an analysis found out about each entity. It needs no plan, so it serves a file with errors too.
#pragma once

#include <string>
#include <vector>

#include "compiler/compiler.h"

namespace gcs::lsp::inline workspace {

/// For each entity, the loose parts that move it: its own, its points' or its body's.
Store<EntityId, llvm::SmallVector<const analysis::LoosePart*, 1>> motions_of(
    const compiler::Compilation& compilation);

/// "(80, 30) mm", "centre (70, 30), radius 5 mm". The compilation must be solved.
std::string position_in_words(const compiler::Compilation& compilation, EntityId id);

/// "76.1577 mm" for each measure. None if there is no plan.
std::vector<std::string> measured_values(const compiler::Compilation& compilation);

std::string value_of(const Model& model, const Param& param);

}  // namespace gcs::lsp::inline workspace
