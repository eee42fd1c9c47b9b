#include "compiler/planning/core/known_value.h"

namespace gcs::planning::inline core {

KnownValue::KnownValue(Term term) : KnownValue(term, 1, term.value()) {}

void KnownValue::take_out_factors() {
  while (term_) {
    Formulas& formulas = term_.formulas();
    if (term_.is_constant() || factor_ == 0) {
      factor_ = factor_ == 0 ? 0 : factor_ * term_.value();
      term_ = {};
      return;
    }
    if (formulas.kind(term_.slot()) != Formulas::Kind::Operation) return;
    const Instruction& node = formulas.instruction(term_.slot());
    const Term first = formulas.term(node.operands[0]);
    const Term second = formulas.term(node.operands[1]);
    if (node.op == Op::Negate) {
      factor_ = -factor_;
      term_ = first;
    } else if (node.op == Op::Multiply && (first.is_constant() || second.is_constant())) {
      factor_ *= (first.is_constant() ? first : second).value();
      term_ = first.is_constant() ? second : first;
    } else {
      return;
    }
  }
}

Term KnownValue::term(Formulas& formulas) const {
  return term_ ? factor_ * term_ : formulas.constant(factor_);
}

KnownValue KnownValue::settled_term() const {
  const Term steady = term_.formulas().settle(term_);
  return steady.is_constant() ? KnownValue(factor_ * steady.value()) : *this;
}

KnownValue operator+(KnownValue a, KnownValue b) {
  const double sketch = a.sketch_ + b.sketch_;
  if (a.term_ == b.term_) return {a.term_, a.factor_ + b.factor_, sketch};
  if (a.is_zero()) return b.with_sketch(sketch);
  if (b.is_zero()) return a.with_sketch(sketch);
  if (a.term_ && b.term_ && std::abs(a.factor_) == std::abs(b.factor_)) {
    return {a.factor_ == b.factor_ ? a.term_ + b.term_ : a.term_ - b.term_, a.factor_, sketch};
  }
  Formulas& formulas = (a.term_ ? a.term_ : b.term_).formulas();
  return {a.term(formulas) + b.term(formulas), 1, sketch};
}

// A sketch can be degenerate where the figure is not.
KnownValue operator/(KnownValue a, KnownValue b) {
  Term term = a.term_;
  if (b.term_)
    term = a.term_ == b.term_ ? Term() : (a.term_ ? a.term_ : b.term_.formulas().constant(1)) / b.term_;
  const bool readable = std::abs(b.sketch_) > 1e-6 * std::abs(b.value());
  return {term, a.factor_ / b.factor_, readable ? a.sketch_ / b.sketch_ : a.value() / b.value()};
}

KnownValue hypot(KnownValue a, KnownValue b) {
  const double sketch = std::hypot(a.sketch_, b.sketch_);
  if (!a.term_ && !b.term_) return {{}, std::hypot(a.factor_, b.factor_), sketch};
  Formulas& formulas = (a.term_ ? a.term_ : b.term_).formulas();
  if (std::abs(a.factor_) == std::abs(b.factor_) && a.term_ && b.term_) {
    return {norm({a.term_, b.term_}), std::abs(a.factor_), sketch};
  }
  return {norm({a.term(formulas), b.term(formulas)}), 1, sketch};
}

}  // namespace gcs::planning::inline core
