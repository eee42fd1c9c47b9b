#include "compiler/graph/expression_terms.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/vocabulary.h"

namespace gcs {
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
    default:                 return Op::Copy;
  }
  // clang-format on
}

}  // namespace

ExpressionTerms::ExpressionTerms(ConstraintGraph& graph)
    : graph_(graph), model_(*graph.model), terms_(model_.exprs.size()) {
  graph_.params.resize(model_.params.size());
  for (const ExprId id : model_.exprs.ids()) {
    const Expr& expr = model_.exprs[id];
    if (expr.kind == ExprKind::Param) declare(expr.param);
    if (!expr.measured && expr.kind != ExprKind::Number) terms_[id] = convert(expr);
  }
  for (const ParamId id : model_.params.ids()) declare(id);
}

void ExpressionTerms::declare(ParamId id) {
  if (graph_.params[id].value) return;
  const Param& param = model_.params[id];
  const Term definition = known(param.definition);
  const double value = param.setting.value_or(model_.exprs[param.definition].value);
  const Dimension dimension = param.dimension.value_or(Dimension{});
  const double typical = std::pow(graph_.sketch.size, dimension.length) * std::pow(90, dimension.angle);
  const double spread = std::max(std::abs(value), 0.01 * typical);

  const Term input = graph_.formulas->input(value, spread);
  graph_.params[id] = {.value = input, .input = input};
  if (definition.is_constant() || param.setting) return;
  graph_.params[id].is_set = graph_.formulas->input(0, 1);
  graph_.params[id].value = apply(Op::Select, {graph_.params[id].is_set, input, definition});
}

Term ExpressionTerms::known(ExprId id) {
  return terms_[id] ? terms_[id] : graph_.formulas->constant(model_.exprs[id].value);
}

Term ExpressionTerms::convert(const Expr& expr) {
  if (expr.kind == ExprKind::Param) return graph_.params[expr.param].value;
  const Term left = known(expr.left);
  if (expr.kind == ExprKind::Tan) return apply(Op::Sin, {left}) / apply(Op::Cos, {left});
  if (expr.kind == ExprKind::Atan) return apply(Op::Atan2, {left, graph_.formulas->constant(1)});
  return expr.right ? apply(op_of(expr.kind), {left, known(expr.right)}) : apply(op_of(expr.kind), {left});
}

Term ExpressionTerms::term(ExprId root, llvm::function_ref<Term(const Expr&)> measure) {
  for (const ExprId id : measured_parts(model_, root)) {
    const Expr& expr = model_.exprs[id];
    terms_[id] = expr.measurement != nullptr ? measure(expr) : convert(expr);
  }
  return known(root);
}

}  // namespace gcs
