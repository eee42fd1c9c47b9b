// A model's expressions as formulas.
#pragma once

#include "compiler/graph/constraint_graph.h"

namespace gcs {

class ExpressionTerms {
 public:
  /// Fills in the graph's params.
  explicit ExpressionTerms(ConstraintGraph& graph);

  /// `measure` makes the measurements in it.
  Term term(ExprId root, llvm::function_ref<Term(const Expr&)> measure);

 private:
  Term known(ExprId id);
  Term convert(const Expr& expr);
  void declare(ParamId id);

  ConstraintGraph& graph_;
  const Model& model_;
  Store<ExprId, Term> terms_;
};

}  // namespace gcs
