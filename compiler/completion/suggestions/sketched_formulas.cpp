#include "compiler/completion/suggestions/sketched_formulas.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/arithmetic.h"
#include "compiler/model/formula.h"
#include "compiler/support/numbers.h"

namespace gcs::completion::inline suggestions {
namespace {

constexpr int kDeepest = 8;

/// Without what rounding has added to it.
double tidy(double value) { return read_number(text_within(value, 1e-12 * std::abs(value))).value_or(value); }

bool is_short(double factor) {
  return std::abs((1000 * factor) - std::round(1000 * factor)) < 1e-9 ||
         Summand{.factor = factor, .param = ParamId(0)}.divisor() > 0;
}

}  // namespace

SketchedFormulas::SketchedFormulas(const Model& model) : model_(model) {
  for (const Expr& expr : model.exprs) {
    double value = expr.value;
    if (expr.param && !model.params[expr.param].count) {
      const ExprId definition = model.params[expr.param].definition;
      value = varies(definition)
                  ? shifted_[definition]
                  : value + (1e-3 * (1 + pseudo_random(expr.param.index)) * (value != 0 ? value : 1));
    } else if (expr.left && !expr.measured && (varies(expr.left) || (expr.right && varies(expr.right)))) {
      value = evaluate(expr.kind, shifted_[expr.left], expr.right ? shifted_[expr.right] : 0);
    }
    shifted_.add(value);
  }
}

void SketchedFormulas::gather(Summand summand, Sum& sum) const {
  const auto same = std::ranges::find_if(sum, [&](const Summand& other) {
    if (!summand.expr || !other.expr) return summand.param == other.param && summand.expr == other.expr;
    return model_.exprs[summand.expr].value == model_.exprs[other.expr].value &&
           shifted_[summand.expr] == shifted_[other.expr];
  });
  if (same != sum.end()) {
    const double size = std::abs(summand.factor);
    summand.factor += same->factor;
    if (std::abs(summand.factor) < 1e-12 * size) summand.factor = 0;
    sum.erase(same);
  }
  if (summand.factor == 0) return;
  if (summand.divisor() == 0) summand.factor = tidy(summand.factor);
  const bool has_number = !sum.empty() && sum.back().is_number();
  sum.insert(sum.end() - (has_number ? 1 : 0), std::move(summand));
}

// A number is printed without its unit, which in a product would change what the product is.
bool SketchedFormulas::can_copy(ExprId id, int depth) const {
  const Expr& expr = model_.exprs[id];
  const bool is_product =
      expr.kind == ExprKind::Multiply || expr.kind == ExprKind::Divide || expr.kind == ExprKind::Power;
  return depth < kDeepest &&
         std::ranges::all_of(
             std::array{expr.left, expr.right},
             [&](ExprId part) {
               return !part || (can_copy(part, depth + 1) &&
                                !(is_product && !varies(part) &&
                                  model_.exprs[part].dimension.value_or(Dimension{}) != Dimension{}));
             });
}

bool SketchedFormulas::add(ExprId id, double factor, int depth, Sum& sum) const {
  const Expr& expr = model_.exprs[id];
  if (depth > kDeepest) return false;
  if (!varies(id) || expr.param) {
    gather(varies(id) ? Summand{factor, expr.param} : Summand{factor * expr.value}, sum);
    return true;
  }
  const auto times = [&](ExprId part, double by) { return add(part, factor * by, depth + 1, sum); };
  const auto is_factor = [&](ExprId part) { return !varies(part) && !model_.exprs[part].dimension; };
  const auto value = [&](ExprId part) { return model_.exprs[part].value; };
  if (expr.kind == ExprKind::Negate) return times(expr.left, -1);
  if (expr.kind == ExprKind::Add || expr.kind == ExprKind::Subtract)
    return times(expr.left, 1) && times(expr.right, expr.kind == ExprKind::Add ? 1 : -1);
  if (expr.kind == ExprKind::Divide && is_factor(expr.right) && is_short(1 / value(expr.right)))
    return times(expr.left, 1 / value(expr.right));
  for (const auto& [constant, other] : {std::pair(expr.left, expr.right), {expr.right, expr.left}}) {
    if (expr.kind == ExprKind::Multiply && is_factor(constant) && is_short(value(constant)))
      return times(other, value(constant));
  }
  gather({.factor = factor, .expr = id}, sum);
  return can_copy(id, 0);
}

std::optional<Sum> SketchedFormulas::coordinate(EntityId point, std::size_t axis) const {
  const Entity& entity = model_.entities[point];
  Sum sum;
  if (entity.body || entity.placement.relative || axis >= entity.placement.at.size() ||
      !add(entity.placement.at[axis], 1, 0, sum))
    return std::nullopt;
  return sum;
}

std::optional<Sum> SketchedFormulas::offset(EntityId from, EntityId to, std::size_t axis) const {
  const std::optional<Sum> start = coordinate(from, axis);
  std::optional<Sum> sum = coordinate(to, axis);
  if (!start || !sum) return std::nullopt;
  for (const Summand& summand : scaled(*start, -1)) gather(summand, *sum);
  return sum;
}

std::optional<Sum> SketchedFormulas::radius(EntityId round) const {
  const ExprId written = model_.entities[round].placement.radius;
  Sum sum;
  return written && add(written, 1, 0, sum) ? std::optional(sum) : std::nullopt;
}

double SketchedFormulas::value_of(const Sum& sum) const {
  double total = 0;
  for (const Summand& summand : sum) {
    const ExprId term = summand.param ? model_.params[summand.param].definition : summand.expr;
    total += summand.factor * (term ? model_.exprs[term].value : 1);
  }
  return total;
}

Sum scaled(Sum sum, double factor) {
  for (Summand& summand : sum) summand.factor *= factor;
  return sum;
}

}  // namespace gcs::completion::inline suggestions
