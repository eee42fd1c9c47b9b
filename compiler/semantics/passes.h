// The passes of `build_model`, in the order in which they run. Each needs those before it.
#pragma once

#include "compiler/semantics/expression_builder.h"

namespace gcs::semantics {

/// Parses the source and all that it imports, and finds their shapes. Checks what is the same in every
/// instance: what stands in which block, and that no file imports itself and no shape holds itself.
void load_modules(BuildContext& context, const Source& source);
/// The shape that an `Instance` statement of that file names. None for an outline.
ShapeDefinition shape_of(const BuildContext& context, FileId file, const syntax::StatementSyntax& instance);

/// Reads `space` and `unit` into the model.
void read_preamble(BuildContext& context);

/// Lists each statement once for each frame that it is read in, and declares its names. What a faulty one
/// declares is entered as failed. Returns false if that would be too many.
bool unroll(BuildContext& context, ExpressionBuilder& expressions);

/// Declares the members of an outline, and returns how many statements it stands for.
std::size_t declare_outline(BuildContext& context, ExpressionBuilder& expressions, Symbol& outline);

/// Builds the params that are awaited, each after those that it uses. Returns whether there were any.
bool build_awaited_params(BuildContext& context, ExpressionBuilder& expressions);
/// Runs `build` until it waits for no param.
auto with_params(BuildContext& context, ExpressionBuilder& expressions, const auto& build) {
  auto result = build();
  while (build_awaited_params(context, expressions)) result = build();
  return result;
}
/// Builds the rest, and leaves the model's params in the order of the file.
void build_params(BuildContext& context, ExpressionBuilder& expressions);

/// Binds the shapes' arguments. Then builds the entities in the order of the file, but each after its parts.
void build_entities(BuildContext& context, ExpressionBuilder& expressions);
/// For that: a polygon's sides, or a fillet with its points and its constraints.
bool build_outline(BuildContext& context, ExpressionBuilder& expressions, Symbol& outline);

void build_constraints_and_measures(BuildContext& context, ExpressionBuilder& expressions);

/// Does what needs to know which points coincide: puts the edges of each area in order, and checks the
/// corners.
void close_outlines(BuildContext& context);
/// The first of those, for the statements from `first` on.
void order_outlines(BuildContext& context, StatementId first);

/// Gives each bare param the dimension that fits all its uses, if there is one. A setting may have that.
void infer_bare_param_dimensions(Model& model);

}  // namespace gcs::semantics
