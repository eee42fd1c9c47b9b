#include "compiler/semantics/expression_builder.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <utility>

#include "compiler/semantics/dimension_rules.h"
#include "compiler/semantics/signatures.h"
#include "compiler/support/numbers.h"
#include "compiler/support/spelling.h"
#include "compiler/syntax/syntax_errors.h"

namespace gcs::semantics {
namespace {

using syntax::Node;
using syntax::NodeKind;

ExprKind operator_kind(NodeKind kind) {
  switch (kind) {
    case NodeKind::Add:
      return ExprKind::Add;
    case NodeKind::Subtract:
      return ExprKind::Subtract;
    case NodeKind::Multiply:
      return ExprKind::Multiply;
    case NodeKind::Divide:
      return ExprKind::Divide;
    default:
      return ExprKind::Power;
  }
}

}  // namespace

ExpressionBuilder::ExpressionBuilder(BuildContext& context)
    : context_(context), exprs_(context.model.exprs), length_unit_(*find_unit(context.model.unit)) {}

ExprId ExpressionBuilder::value(syntax::NodeRange nodes, Measuring measuring) {
  return run(context_.tree[nodes], measuring) && to_values(stack_) ? stack_.front().expr : ExprId();
}

ExprId ExpressionBuilder::value(syntax::NodeRange nodes, Dimension needed) {
  const ExprId id = value(nodes, Measuring::Forbidden);
  return id && check_dimension(id, needed) ? id : ExprId();
}

bool ExpressionBuilder::tuple(syntax::NodeRange nodes, llvm::SmallVectorImpl<ExprId>& items) {
  if (!run(context_.tree[nodes].first(nodes.size() - 1), Measuring::Forbidden) || !to_values(stack_))
    return false;
  for (const Operand& item : stack_) items.push_back(item.expr);
  return true;
}

bool ExpressionBuilder::operands(syntax::NodeRange nodes, std::span<const Signature> signatures,
                                 llvm::SmallVectorImpl<EntityId>& entities) {
  return run(context_.tree[nodes].first(nodes.size() - 1), Measuring::Allowed) &&
         bind(context_.tree.root(nodes), stack_, signatures, entities);
}

bool ExpressionBuilder::check_dimension(ExprId id, Dimension needed) {
  const Expr& expr = exprs_[id];
  const Dimension found = expr.dimension.value_or(needed);
  if (found == needed) return true;
  context_.report(Code::Unit, expr.range,
                  "this is " + describe(found) + ", but " + describe(needed) + " is needed here");
  return false;
}

bool ExpressionBuilder::run(std::span<const Node> nodes, Measuring measuring) {
  measuring_ = measuring;
  stack_.clear();
  for (const Node& node : nodes) {
    Operand result{.node = &node};
    if (node.kind != NodeKind::Name) {
      const std::span<Operand> taken = std::span(stack_).last(node.operand_count);
      result.expr = build(node, taken);
      if (!result.expr) return false;
      result.constant = std::ranges::all_of(taken, &Operand::constant);
      stack_.resize(stack_.size() - taken.size());
    }
    stack_.push_back(result);
  }
  return true;
}

ExprId ExpressionBuilder::build(const Node& node, std::span<Operand> operands) {
  if (node.kind == NodeKind::Number) return number(node);
  if (node.kind == NodeKind::Pi) return exprs_.add({.value = std::numbers::pi, .range = node.range});
  if (node.kind == NodeKind::Call) return call(node, operands);
  if (!to_values(operands)) return {};
  const Operand& first = operands.front();
  if (node.kind == NodeKind::Group || node.kind == NodeKind::Plus) return first.expr;
  if (node.kind == NodeKind::Negate) {
    if (exprs_[first.expr].kind != ExprKind::Number) return operation(ExprKind::Negate, node, first.expr, {});
    // Half of all coordinates are negative, and one expression will do for each.
    Expr& literal = exprs_[first.expr];
    literal.value = evaluate(ExprKind::Negate, literal.value, 0);
    literal.range = node.range;
    return first.expr;
  }
  if (node.kind == NodeKind::Divide && !check_fraction(node, first, operands.back())) return {};
  return operation(operator_kind(node.kind), node, first.expr, operands.back());
}

bool ExpressionBuilder::to_values(std::span<Operand> operands) {
  for (Operand& operand : operands) {
    if (operand.expr) continue;
    const Symbol* symbol = context_.resolve(*operand.node, SymbolKind::Param);
    if (symbol == nullptr) return false;
    Param& param = context_.model.params[symbol->param];
    param.used = true;
    const Expr& definition = exprs_[param.definition];
    operand.expr = exprs_.add({.kind = ExprKind::Param,
                               .param = symbol->param,
                               .value = definition.value,
                               .dimension = definition.dimension,
                               .range = operand.node->range});
  }
  return true;
}

ExprId ExpressionBuilder::number(const Node& node) {
  Expr expr{.value = node.number, .range = node.range};
  if (const std::string_view word = context_.source.text(node.word); !word.empty()) {
    const Unit* unit = find_unit(word);
    if (unit == nullptr) {
      Diagnostic& diagnostic = context_.report(Code::Unit, node.word, quote(word) + " is not a unit");
      if (context_.names.find(word)) {
        diagnostic.message += "; to multiply by it, write '*'";
        diagnostic.fixes.push_back({"Insert '*'", {{{node.word.begin, node.word.begin}, "* "}}});
      } else {
        suggest(diagnostic, unit_meant(word));
      }
      return {};
    }
    expr.value = convert(node.number, *unit, length_unit_);
    expr.dimension = unit->dimension;
  }
  if (std::isfinite(expr.value)) return exprs_.add(std::move(expr));
  context_.report(Code::Value, node.range, "this number is too large");
  return {};
}

ExprId ExpressionBuilder::call(const Node& node, std::span<Operand> operands) {
  const std::string_view name = context_.source.text(node.word);
  if (const MeasurementKind* kind = find_measurement(name)) return measurement(node, *kind, operands);
  const auto function = std::ranges::find(functions(), name, &Function::name);
  if (function != functions().end()) return call_function(node, *function, operands);
  report_unknown_call(node);
  return {};
}

ExprId ExpressionBuilder::call_function(const Node& node, const Function& function,
                                        std::span<Operand> operands) {
  if (operands.size() < function.arity || (operands.size() > function.arity && !function.takes_more)) {
    if (auto diagnostic =
            syntax::blame_decimal_commas(context_.source, node.range, operands.size() - function.arity)) {
      diagnostic->origin = context_.origin(diagnostic->origin.range);
      context_.diagnostics.push_back(std::move(*diagnostic));
    } else {
      context_.report(
          Code::Type, node.range,
          context_.quoted(node.word) + (function.arity == 1 ? " takes one value" : " takes two values") +
              (function.takes_more ? " or more" : "") + ", not " + std::to_string(operands.size()));
    }
    return {};
  }
  if (!to_values(operands)) return {};
  ExprId result = operands.front().expr;
  if (function.arity == 1) return operation(function.kind, node, result, {});
  for (const Operand& next : operands.subspan(1)) {
    if (result) result = operation(function.kind, node, result, next);
  }
  return result;
}

ExprId ExpressionBuilder::measurement(const Node& node, const MeasurementKind& kind,
                                      std::span<const Operand> operands) {
  if (measuring_ == Measuring::Forbidden) {
    context_.report(Code::Type, node.range,
                    "a measurement can stand only in a constraint or a 'measure', since the figure is not "
                    "yet known here");
    return {};
  }
  Expr expr{.kind = ExprKind::Measurement,
            .measured = true,
            .measurement = &kind,
            .dimension = kind.dimension,
            .range = node.range};
  return bind(node, operands, kind.signatures, expr.entities) ? exprs_.add(std::move(expr)) : ExprId();
}

bool ExpressionBuilder::bind(const Node& node, std::span<const Operand> operands,
                             std::span<const Signature> signatures,
                             llvm::SmallVectorImpl<EntityId>& entities) {
  llvm::SmallVector<const Node*, 3> arguments;
  for (const Operand& operand : operands) arguments.push_back(operand.node);
  return bind_operands(context_, node, arguments, signatures, entities);
}

ExprId ExpressionBuilder::operation(ExprKind kind, const Node& node, ExprId left, const Operand& right) {
  const Expr& a = exprs_[left];
  const Expr& b = exprs_[right.expr ? right.expr : left];
  DimensionResult result = result_dimension(kind, a, b, right.constant);
  if (!result.mismatch.empty()) {
    context_.report(Code::Unit, node.range, std::move(result.mismatch));
    return {};
  }
  Expr expr{.kind = kind,
            .measured = a.measured || b.measured,
            .left = left,
            .right = right.expr,
            .dimension = result.dimension,
            .range = node.range};
  if (!expr.measured) expr.value = evaluate(kind, a.value, b.value);
  if (std::isfinite(expr.value) && (kind != ExprKind::Divide || b.measured || b.value != 0))
    return exprs_.add(std::move(expr));
  context_.report(Code::Value, node.range, explain_undefined(kind, a.value, b.value));
  return {};
}

/// `3/8 in` and `pi/2 rad` are sound physics, but are never what was meant.
bool ExpressionBuilder::check_fraction(const Node& node, const Operand& above, const Operand& below) {
  const Expr& numerator = exprs_[above.expr];
  const Node& denominator = *below.node;
  const std::optional<Dimension> dimension = exprs_[below.expr].dimension;
  if (!above.constant || numerator.dimension || denominator.kind != NodeKind::Number || !dimension)
    return true;
  Diagnostic& diagnostic = context_.report(
      Code::Unit, node.range,
      "this divides by " + describe(*dimension) + ", since a unit belongs to the number just before it");
  const double quotient = numerator.value / denominator.number;
  if (!std::isfinite(quotient)) return false;
  const std::string unit(context_.source.text(denominator.word));
  const std::string decimal = number_text(quotient, kQuotedDigits);
  const std::string fraction =
      llvm::StringRef(context_.source.text({node.range.begin, denominator.word.begin})).rtrim().str();
  constexpr std::size_t kLongestExactDecimal = 10;
  suggest(diagnostic, (decimal.size() <= kLongestExactDecimal ? decimal + ' ' : fraction + " * 1 ") + unit);
  return false;
}

void ExpressionBuilder::report_unknown_call(const Node& node) {
  const std::string_view name = context_.source.text(node.word);
  if (find_relation(name) != nullptr) {
    context_.report(Code::Type, node.word,
                    quote(name) + " is a relation: it stands on a line by itself, and has no value");
    return;
  }
  Speller speller(name);
  for (const MeasurementKind& kind : measurement_kinds()) speller.consider(kind.name);
  for (const RelationKind& kind : relation_kinds()) speller.consider(kind.name);
  for (const Function& function : functions()) speller.consider(function.name);
  suggest(context_.report(Code::UnknownName, node.word,
                          quote(name) + " is not a relation, a measurement or a function"),
          speller.best());
}

}  // namespace gcs::semantics
