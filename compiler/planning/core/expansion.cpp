#include "compiler/planning/core/expansion.h"

#include <algorithm>
#include <cmath>

namespace gcs::planning::inline core {
namespace {

struct Fraction {
  Polynomial numerator;
  std::optional<Polynomial> denominator;
  /// The denominator's value in the sketch, by which the numerator is no longer a length.
  double scale = 1;

  bool is_constant() const { return !denominator && numerator.is_constant(); }
};

using MaybeFraction = std::optional<Fraction>;

std::optional<Polynomial> product(const Polynomial& a, const Polynomial& b) {
  Polynomial result;
  if (a.is_constant() || b.is_constant()) {
    result.add(a.is_constant() ? b : a, (a.is_constant() ? a : b).linear.constant);
  } else if (a.products.empty() && b.products.empty()) {
    result.add_product(a.linear, b.linear);
  } else {
    return std::nullopt;
  }
  return result;
}

std::optional<Polynomial> times_denominator(const Polynomial& a, const Fraction& b) {
  return b.denominator ? product(a, *b.denominator) : a;
}

/// Gives `result` the product of the two denominators.
MaybeFraction over_both(std::optional<Polynomial> numerator, const Fraction& a, const Fraction& b) {
  if (!numerator) return std::nullopt;
  Fraction result{std::move(*numerator), b.denominator, a.scale * b.scale};
  if (!a.denominator) return result;
  result.denominator = times_denominator(*a.denominator, b);
  return result.denominator ? MaybeFraction(std::move(result)) : std::nullopt;
}

MaybeFraction sum(const Fraction& a, const Fraction& b, double sign) {
  if (!a.denominator && !b.denominator) {
    MaybeFraction result = a;
    result->numerator.add(b.numerator, sign);
    return result;
  }
  std::optional<Polynomial> left = times_denominator(a.numerator, b);
  const std::optional<Polynomial> right = times_denominator(b.numerator, a);
  if (!left || !right) return std::nullopt;
  left->add(*right, sign);
  return over_both(std::move(left), a, b);
}

MaybeFraction sum(const MaybeFraction& a, const MaybeFraction& b, double sign) {
  return a && b ? sum(*a, *b, sign) : std::nullopt;
}

MaybeFraction product(const Fraction& a, const Fraction& b) {
  return over_both(product(a.numerator, b.numerator), a, b);
}

Fraction constant(KnownValue value) { return {.numerator = {.linear = LinearForm::of(value)}}; }

Fraction reciprocal(const Fraction& a, double sketched) {
  if (a.is_constant()) return constant(1 / a.numerator.linear.constant);
  return {a.denominator.value_or(constant(1).numerator), a.numerator, sketched * a.scale};
}

MaybeFraction combine(Formulas& formulas, Slot slot, llvm::ArrayRef<const Fraction*> in) {
  const Instruction node = formulas.instruction(slot);
  switch (node.op) {
    case Op::Negate:
      return product(constant(-1), *in[0]);
    case Op::Add:
    case Op::Subtract:
      return sum(*in[0], *in[1], node.op == Op::Add ? 1 : -1);
    case Op::Multiply:
      return product(*in[0], *in[1]);
    case Op::Divide:
      return product(*in[0], reciprocal(*in[1], formulas.values()[node.operands[1]]));
    case Op::Dot:
      return sum(product(*in[0], *in[2]), product(*in[1], *in[3]), 1);
    case Op::Cross:
      return sum(product(*in[0], *in[3]), product(*in[1], *in[2]), -1);
    default:
      break;
  }
  llvm::SmallVector<Term, 4> operands;
  for (const Fraction* operand : in) {
    if (!operand->is_constant()) return std::nullopt;
    operands.push_back(operand->numerator.linear.constant.term(formulas));
  }
  return constant(KnownValue(apply(node.op, operands)));
}

}  // namespace

std::optional<Polynomial> expand(const graph::ConstraintGraph& graph, Term term,
                                 llvm::function_ref<LinearForm(Slot)> leaf) {
  Formulas& formulas = *graph.formulas;
  const auto inner =
      formulas.cone(term, [&](Slot slot) { return formulas.is_measured(slot) && !graph.is_leaf(slot); });
  const auto outer = [&](Slot slot) {
    return formulas.is_measured(slot) ? Fraction{.numerator = {.linear = leaf(slot)}}
                                      : constant(KnownValue(formulas.term(slot)));
  };
  llvm::SmallVector<Fraction, 4> expanded;
  for (const Slot slot : inner) {
    const llvm::SmallVector<Slot, 4> slots(formulas.operands(slot).begin(), formulas.operands(slot).end());
    llvm::SmallVector<Fraction, 4> own;
    llvm::SmallVector<const Fraction*, 4> operands;
    for (const Slot operand : slots) {
      const Slot* found = std::ranges::lower_bound(inner, operand);
      const bool is_inner = found != inner.end() && *found == operand;
      operands.push_back(is_inner ? &expanded[found - inner.begin()] : &own.emplace_back(outer(operand)));
    }
    const bool is_solved_for = graph.magnitudes.contains(slot) && !operands[0]->is_constant();
    MaybeFraction result = is_solved_for ? *operands[0] : combine(formulas, slot, operands);
    if (!result) return std::nullopt;
    expanded.push_back(std::move(*result));
  }
  Fraction whole = inner.empty() ? outer(term.slot()) : std::move(expanded.back());
  if (!whole.denominator) return std::move(whole.numerator);
  Polynomial numerator;
  numerator.add(whole.numerator, std::isnormal(whole.scale) ? 1 / whole.scale : 1);
  return numerator;
}

}  // namespace gcs::planning::inline core
