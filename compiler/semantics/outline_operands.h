// What a statement's operands stand for beyond themselves. model/outline.h has the forms.
#pragma once

#include "compiler/semantics/expression_builder.h"

namespace gcs::semantics {

/// For each end of the first two operands that is cut off: the segment, that end and the cut.
void append_trims(const Model& model, ExpressionBuilder& expressions,
                  llvm::SmallVectorImpl<EntityId>& operands);

/// Adds the fillets and chamfers that have both their sides among the edges.
void add_cuts_between(const Model& model, ExpressionBuilder& expressions, std::vector<EntityId>& edges);

/// For `symmetric` of two curves: their points in pairs. A segment's ends pair up as the sketch shows.
void append_images(const Model& model, ExpressionBuilder& expressions,
                   llvm::SmallVectorImpl<EntityId>& operands);

}  // namespace gcs::semantics
