#include "compiler/semantics/expression_builder.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <utility>

#include "compiler/semantics/dimension_rules.h"
#include "compiler/semantics/outline_operands.h"
#include "compiler/semantics/signatures.h"
#include "compiler/semantics/sketch_reader.h"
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
    case NodeKind::Remainder:
      return ExprKind::Remainder;
    default:
      return ExprKind::Power;
  }
}

void mark_counts(Model& model, ExprId root) {
  llvm::SmallDenseSet<std::uint32_t, 8> seen;
  for (llvm::SmallVector<ExprId, 8> open{root}; !open.empty();) {
    const ExprId id = open.pop_back_val();
    if (!id || model.exprs[id].kind == ExprKind::Number || !seen.insert(id.index).second) continue;
    const Expr& expr = model.exprs[id];
    open.append({expr.left, expr.right});
    if (expr.param && !std::exchange(model.params[expr.param].count, true))
      open.push_back(model.params[expr.param].definition);
  }
}

}  // namespace

ExpressionBuilder::ExpressionBuilder(BuildContext& context)
    : context_(context), exprs_(context.model.exprs), length_unit_(*find_unit(context.model.unit)) {}

ExprId ExpressionBuilder::value(syntax::NodeRange nodes, Measuring measuring) {
  return run(context_.tree()[nodes], measuring) && to_values(stack_) ? stack_.front().expr : ExprId();
}

ExprId ExpressionBuilder::value(syntax::NodeRange nodes, Dimension needed, Measuring measuring) {
  const ExprId id = value(nodes, measuring);
  return id && check_dimension(id, needed) ? id : ExprId();
}

bool ExpressionBuilder::tuple(syntax::NodeRange nodes, Measuring measuring,
                              llvm::SmallVectorImpl<ExprId>& items) {
  if (!run(context_.tree()[nodes].first(nodes.size() - 1), measuring) || !to_values(stack_)) return false;
  for (const Operand& item : stack_) items.push_back(item.expr);
  return true;
}

bool ExpressionBuilder::operands(syntax::NodeRange nodes, std::span<const Signature> signatures,
                                 llvm::SmallVectorImpl<EntityId>& entities) {
  return run(context_.tree()[nodes].first(nodes.size() - 1), Measuring::Allowed) &&
         bind(context_.tree().root(nodes), stack_, signatures, entities);
}

std::optional<Reference> ExpressionBuilder::reference(syntax::NodeRange nodes) {
  if (nodes.size() == 1) return Reference{context_.tree().root(nodes).range};
  if (!run(context_.tree()[nodes], Measuring::Forbidden)) return std::nullopt;
  return stack_.front().reference();
}

std::optional<std::array<double, 2>> ExpressionBuilder::range(syntax::NodeRange call) {
  const std::size_t count = exprs_.size();
  const llvm::SaveAndRestore shaping(context_.shaping, true);
  std::array<double, 2> bounds{};
  bool sound = run(context_.tree()[call].first(call.size() - 1), Measuring::Forbidden) && to_values(stack_);
  for (std::size_t i = 0; sound && i < stack_.size(); ++i) {
    const std::optional<long> bound = whole_number(stack_[i], "a count");
    bounds[i + 2 - stack_.size()] = static_cast<double>(bound.value_or(0));
    sound = bound.has_value();
  }
  exprs_.resize(count);
  return sound ? std::optional(bounds) : std::nullopt;
}

std::optional<Geometry> ExpressionBuilder::sketched(EntityId id) {
  extend_sketch(context_.model, sketch_);
  if (is_sketched(context_.model, sketch_, id)) return geometry_of(context_.model, sketch_, id);
  unsketched_ = true;
  return std::nullopt;
}

llvm::SmallVector<std::size_t, 2> ExpressionBuilder::corners_of(EntityId segment) {
  for (; corners_listed_ < context_.model.corners.size(); ++corners_listed_) {
    for (const EntityId side : context_.model.corners[corners_listed_].sides)
      corners_[side.index].push_back(corners_listed_);
  }
  return corners_.lookup(segment.index);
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
    if (node.kind == NodeKind::Index || node.kind == NodeKind::Field) {
      if (!extend_path(node)) return false;
      continue;
    }
    Operand result{.node = &node, .first_expr = exprs_.size()};
    if (node.kind == NodeKind::Stem) result.indexed = context_.text(node.word);
    if (!node.is_path()) {
      const std::span<Operand> taken = std::span(stack_).last(node.operand_count);
      result.expr = build(node, taken);
      if (!result.expr) return false;
      result.constant = std::ranges::all_of(taken, &Operand::constant);
      stack_.resize(stack_.size() - taken.size());
    }
    stack_.push_back(std::move(result));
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

bool ExpressionBuilder::extend_path(const Node& node) {
  const std::span<Operand> indices = std::span(stack_).last(node.operand_count - 1);
  Operand& path = stack_[stack_.size() - node.operand_count];
  path.node = &node;
  if (node.kind == NodeKind::Field) {
    path.indexed += context_.text(node.word);
    return true;
  }
  if (!to_values(indices)) return false;
  for (const Operand& index : indices) {
    const std::optional<long> value = whole_number(index, "an index");
    if (!value) return false;
    path.indexed.append(&index == indices.data() ? "[" : ",").append(std::to_string(*value));
  }
  path.indexed += ']';
  exprs_.resize(path.first_expr);
  stack_.resize(stack_.size() - indices.size());
  return true;
}

std::optional<long> ExpressionBuilder::whole_number(const Operand& operand, const char* what) {
  constexpr double kLargest = 1e9;
  const Expr& expr = exprs_[operand.expr];
  const auto refuse = [&](Code code, const std::string& fault) {
    context_.report(code, operand.node->range, what + fault);
    return std::nullopt;
  };
  if (expr.measured) return refuse(Code::Type, " cannot measure the figure");
  if (expr.dimension.value_or(kPlainNumber) != kPlainNumber)
    return refuse(Code::Unit, " has no unit, but this is " + describe(*expr.dimension));
  mark_counts(context_.model, operand.expr);
  if (std::abs(expr.value - std::round(expr.value)) > 1e-9)
    return refuse(Code::Value,
                  " must be a whole number, but this is " + number_text(expr.value, kQuotedDigits));
  if (std::abs(expr.value) > kLargest) return refuse(Code::Unsupported, " can be 1000000000 at most");
  return std::lround(expr.value);
}

bool ExpressionBuilder::to_values(std::span<Operand> operands) {
  for (Operand& operand : operands) {
    if (!operand.expr) operand.expr = value_named(operand);
    if (!operand.expr) return false;
  }
  return true;
}

ExprId ExpressionBuilder::value_named(Operand& operand) {
  const SourceRange range = operand.node->range;
  if (Frame* loop = operand.indexed.empty() ? context_.loop_of(context_.text(range)) : nullptr) {
    loop->shapes_contents |= context_.shaping;
    operand.constant = true;
    return exprs_.add({.value = loop->value, .range = range});
  }
  const Symbol* symbol = context_.resolve(operand.reference(), SymbolKind::Param);
  if (symbol == nullptr || !context_.is_ready(*symbol)) return {};
  if (symbol->local) {
    Expr use = exprs_[symbol->value];
    use.range = range;
    operand.constant = use.kind == ExprKind::Number;
    return exprs_.add(std::move(use));
  }
  Param& param = context_.model.params[symbol->param];
  param.used = true;
  const Expr& definition = exprs_[param.definition];
  return exprs_.add({.kind = ExprKind::Param,
                     .param = symbol->param,
                     .value = definition.value,
                     .dimension = definition.dimension,
                     .range = range});
}

ExprId ExpressionBuilder::number(const Node& node) {
  Expr expr{.value = node.number, .range = node.range};
  if (const std::string_view word = context_.text(node.word); !word.empty()) {
    const Unit* unit = find_unit(word);
    if (unit == nullptr) {
      Diagnostic& diagnostic = context_.report(Code::Unit, node.word, quote(word) + " is not a unit");
      if (context_.find_first(word) || context_.loop_of(word) != nullptr) {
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
  const std::string_view name = context_.text(node.word);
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
            syntax::blame_decimal_commas(context_.source(), node.range, operands.size() - function.arity)) {
      context_.report(std::move(*diagnostic));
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
                    "a measurement can stand only in a constraint, a 'measure' or a 'near', since the figure "
                    "is not yet known here");
    return {};
  }
  using Reads = MeasurementKind::Reads;
  llvm::SmallVector<EntityId, 3> entities;
  if (kind.reads == Reads::Entities || context_.model.space == 3)
    return bind(node, operands, kind.signatures, entities) ? measurement_of(node, kind, entities) : ExprId();

  // A polygon or an array stands for all of its entities.
  llvm::SmallVector<std::vector<EntityId>, 2> groups;
  for (const Operand& operand : operands) {
    groups.push_back(
        entities_named(context_, node, {operand.node, operand.reference()}, kind.signatures[0].operands[0]));
    if (groups.back().empty()) return {};
  }
  if (kind.reads == Reads::Outline) {
    for (const std::vector<EntityId>& group : groups) entities.append(group.begin(), group.end());
    return measurement_of(node, kind, entities);
  }
  return least_of_pairs(node, kind, groups);
}

ExprId ExpressionBuilder::least_of_pairs(const Node& node, const MeasurementKind& kind,
                                         std::span<std::vector<EntityId>> groups) {
  constexpr std::size_t kMostPairs = 100000;
  if (groups.size() != 2 || groups[0].size() * groups[1].size() > kMostPairs) {
    context_.report(Code::Type, node.range,
                    context_.quoted(node.word) +
                        (groups.size() != 2 ? " takes two operands" : " has too many pairs to compare"));
    return {};
  }
  for (std::vector<EntityId>& group : groups) {
    if (group.size() > 1) add_cuts_between(context_.model, *this, group);
  }
  ExprId least;
  for (const EntityId a : groups[0]) {
    for (const EntityId b : groups[1]) {
      if (a == b) continue;
      llvm::SmallVector<EntityId, 3> entities{a, b};
      append_trims(context_.model, *this, entities);
      const ExprId next = measurement_of(node, kind, entities);
      least = least && next ? operation(ExprKind::Min, node, least, {.expr = next}) : next;
      if (!least) return {};
    }
  }
  if (!least) context_.report(Code::Type, node.range, "the operands must be different entities");
  return least;
}

ExprId ExpressionBuilder::measurement_of(const Node& node, const MeasurementKind& kind,
                                         llvm::SmallVector<EntityId, 3> entities) {
  Expr expr{.dimension = kind.dimension, .range = node.range};
  if (measuring_ == Measuring::Allowed) {
    expr.kind = ExprKind::Measurement;
    expr.measured = true;
    expr.measurement = &kind;
    expr.entities = std::move(entities);
    return exprs_.add(std::move(expr));
  }
  if (kind.reads == MeasurementKind::Reads::Outline) {
    context_.report(Code::Unsupported, node.range,
                    context_.quoted(node.word) + " cannot be taken on the sketch");
    return {};
  }
  if (!std::ranges::all_of(entities, [&](EntityId id) { return sketched(id).has_value(); })) return {};
  expr.value = measure_on_sketch(context_.model, sketch_, kind, entities);
  unsketched_ |= !std::isfinite(expr.value);
  return std::isfinite(expr.value) ? exprs_.add(std::move(expr)) : ExprId();
}

bool ExpressionBuilder::bind(const Node& node, std::span<const Operand> operands,
                             std::span<const Signature> signatures,
                             llvm::SmallVectorImpl<EntityId>& entities) {
  llvm::SmallVector<Argument, 3> arguments;
  for (const Operand& operand : operands) arguments.push_back({operand.node, operand.reference()});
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
  if (std::isfinite(expr.value) &&
      ((kind != ExprKind::Divide && kind != ExprKind::Remainder) || b.measured || b.value != 0))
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
  const std::string unit(context_.text(denominator.word));
  const std::string decimal = number_text(quotient, kQuotedDigits);
  const std::string fraction =
      llvm::StringRef(context_.source().text({node.range.begin, denominator.word.begin})).rtrim().str();
  constexpr std::size_t kLongestExactDecimal = 10;
  suggest(diagnostic, (decimal.size() <= kLongestExactDecimal ? decimal + ' ' : fraction + " * 1 ") + unit);
  return false;
}

void ExpressionBuilder::report_unknown_call(const Node& node) {
  const std::string_view name = context_.text(node.word);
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
