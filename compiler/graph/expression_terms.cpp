#include "compiler/graph/expression_terms.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/vocabulary.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::graph {
namespace {

Op op_of(ExprKind kind) {
  // clang-format off
  switch (kind) {
    case ExprKind::Negate:   return Op::Negate;
    case ExprKind::Add:      return Op::Add;
    case ExprKind::Subtract: return Op::Subtract;
    case ExprKind::Multiply: return Op::Multiply;
    case ExprKind::Divide:   return Op::Divide;
    case ExprKind::Power:    return Op::Power;
    case ExprKind::Sqrt:     return Op::Sqrt;
    case ExprKind::Abs:      return Op::Abs;
    case ExprKind::Min:      return Op::Min;
    case ExprKind::Max:      return Op::Max;
    case ExprKind::Sin:      return Op::Sin;
    case ExprKind::Cos:      return Op::Cos;
    case ExprKind::Asin:     return Op::Asin;
    case ExprKind::Acos:     return Op::Acos;
    case ExprKind::Atan2:    return Op::Atan2;
    case ExprKind::Floor:    return Op::Floor;
    default:                 return Op::Copy;
  }
  // clang-format on
}

}  // namespace

ExpressionTerms::ExpressionTerms(const Model& model, Formulas& formulas, double size)
    : model_(model),
      formulas_(formulas),
      size_(size),
      params_(model.params.size()),
      terms_(model.exprs.size()) {
  for (const ExprId id : model_.exprs.ids()) {
    const Expr& expr = model_.exprs[id];
    if (expr.kind == ExprKind::Param) declare(expr.param);
    if (!expr.measured && expr.kind != ExprKind::Number) terms_[id] = convert(expr);
  }
  for (const ParamId id : model_.params.ids()) declare(id);
}

void ExpressionTerms::declare(ParamId id) {
  if (params_[id].value) return;
  const Param& param = model_.params[id];
  const Term definition = known(param.definition);
  const double value = param.setting.value_or(model_.exprs[param.definition].value);
  const Dimension dimension = param.dimension.value_or(Dimension{});
  const double typical = std::pow(size_, dimension.length) * std::pow(90, dimension.angle);
  const double spread = std::max(std::abs(value), 0.01 * typical);

  const Term input = formulas_.input(value, spread);
  params_[id] = {.value = input, .input = input};
  if (param.count) params_[id].value = formulas_.constant(value);
  if (definition.is_constant() || param.setting || param.count) return;
  params_[id].is_set = formulas_.input(0, 1);
  params_[id].value = apply(Op::Select, {params_[id].is_set, input, definition});
}

Term ExpressionTerms::known(ExprId id) {
  return terms_[id] ? terms_[id] : formulas_.constant(model_.exprs[id].value);
}

Term ExpressionTerms::convert(const Expr& expr) {
  if (expr.kind == ExprKind::Param) return params_[expr.param].value;
  const Term left = known(expr.left);
  if (expr.kind == ExprKind::Tan) return apply(Op::Sin, {left}) / apply(Op::Cos, {left});
  if (expr.kind == ExprKind::Atan) return apply(Op::Atan2, {left, formulas_.constant(1)});
  const auto floor = [](Term term) { return apply(Op::Floor, {term}); };
  if (expr.kind == ExprKind::Remainder) return left - (known(expr.right) * floor(left / known(expr.right)));
  if (expr.kind == ExprKind::Ceil) return -floor(-left);
  if (expr.kind == ExprKind::Round) return apply(Op::Select, {left, floor(left + 0.5), -floor(-left + 0.5)});
  return expr.right ? apply(op_of(expr.kind), {left, known(expr.right)}) : apply(op_of(expr.kind), {left});
}

Term ExpressionTerms::term(ExprId root, llvm::function_ref<Term(const Expr&)> measure) {
  for (const ExprId id : measured_parts(model_, root)) {
    const Expr& expr = model_.exprs[id];
    terms_[id] = expr.measurement != nullptr ? measure(expr) : convert(expr);
  }
  return known(root);
}

Dimension dimension_of(const Model& model, const Constraint& equation) {
  return model.exprs[model.exprs[equation.left].measured ? equation.left : equation.right].dimension.value_or(
      Dimension{});
}

double to_length(Dimension dimension, double size) {
  return std::pow(size, 1 - dimension.length) * std::pow(numeric::kRadiansPerDegree, dimension.angle);
}

}  // namespace gcs::graph
