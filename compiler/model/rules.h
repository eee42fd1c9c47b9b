// What every model keeps to, whether it was read from a file or changed by a builder.
#pragma once

#include <span>
#include <string>

#include "compiler/model/vocabulary.h"

namespace gcs::inline model {

/// Puts the operands in the order of the first signature that they fit, if there is one.
bool fit_operands(const Model& model, std::span<const Signature> signatures,
                  llvm::SmallVectorImpl<EntityId>& operands);

/// If the relation needs a sketch: the first operand or part that has none, or is a body's member.
EntityId first_unsketched(const Model& model, const RelationKind& relation, Operands operands);

/// What is wrong with the value of `measurement = value`; else empty.
std::string broken_bound(const Model& model, const Constraint& constraint);

/// Whether a declaration or an enforced constraint does. If none does, the figure is floating.
bool refers_to_world(const Model& model);

}  // namespace gcs::inline model
