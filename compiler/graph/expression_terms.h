// A model's expressions as formulas.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "compiler/model/formula.h"
#include "compiler/model/model.h"

namespace gcs::graph {

struct ParamTerms {
  Term value;
  Term input;
  Term is_set;  ///< If it is defined from other params.
};

class ExpressionTerms {
 public:
  /// Makes new inputs for the params. `size` is the figure's.
  ExpressionTerms(const Model& model, Formulas& formulas, double size);

  const Store<ParamId, ParamTerms>& params() const { return params_; }
  /// `measure` makes the measurements in it.
  Term term(ExprId root, llvm::function_ref<Term(const Expr&)> measure);

 private:
  Term known(ExprId id);
  Term convert(const Expr& expr);
  void declare(ParamId id);

  const Model& model_;
  Formulas& formulas_;
  double size_;
  Store<ParamId, ParamTerms> params_;
  Store<ExprId, Term> terms_;
};

/// That of both its sides.
Dimension dimension_of(const Model& model, const Constraint& equation);

/// The factor that makes a length of a value, in a figure of this size.
double to_length(Dimension dimension, double size);
inline double to_length(const Model& model, const Constraint& equation, double size) {
  return to_length(dimension_of(model, equation), size);
}

}  // namespace gcs::graph
