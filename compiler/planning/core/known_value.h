// A value that the steps so far can compute.
#pragma once

#include <cmath>

#include "compiler/model/formula.h"

namespace gcs::planning::inline core {

/// A constant factor times a term. Keeping the factor apart lets like terms add up at compile time.
///
/// It also has a value in the sketch: what it would be if all that has been built lay where it was drawn.
/// Choices are read from those, so that they hold however far the dimensions take the figure from its sketch.
class KnownValue {
 public:
  KnownValue() = default;
  KnownValue(double constant)
      : factor_(constant), sketch_(constant) {}  // NOLINT(google-explicit-constructor)
  explicit KnownValue(Term term);

  double value() const { return term_ ? factor_ * term_.value() : factor_; }
  double shadow() const { return term_ ? factor_ * term_.shadow() : factor_; }
  double sketch() const { return sketch_; }
  /// Whether it is the same for all params.
  bool is_steady() const { return !term_; }
  bool is_zero() const { return factor_ == 0; }
  /// Whether it is this small for all params.
  bool is_below(double bound) const { return std::abs(value()) <= bound && std::abs(shadow()) <= bound; }

  Term term(Formulas& formulas) const;
  KnownValue with_sketch(double sketch) const {
    KnownValue same = *this;
    same.sketch_ = sketch;
    return same;
  }
  /// A constant, in the sketch too, if it turns out not to depend on the params.
  KnownValue settled() const { return term_ ? settled_term() : factor_; }

  friend KnownValue operator-(KnownValue a) { return {a.term_, -a.factor_, -a.sketch_}; }
  friend KnownValue operator+(KnownValue a, KnownValue b);
  friend KnownValue operator-(KnownValue a, KnownValue b) { return a + -b; }
  friend KnownValue operator*(KnownValue a, KnownValue b) {
    const Term term = !a.term_ ? b.term_ : !b.term_ ? a.term_ : a.term_ * b.term_;
    return {term, a.factor_ * b.factor_, a.sketch_ * b.sketch_};
  }
  friend KnownValue operator/(KnownValue a, KnownValue b);
  friend KnownValue hypot(KnownValue a, KnownValue b);

 private:
  KnownValue(Term term, double factor, double sketch) : term_(term), factor_(factor), sketch_(sketch) {
    if (term_) take_out_factors();
  }
  void take_out_factors();
  KnownValue settled_term() const;

  Term term_;
  double factor_ = 0;
  double sketch_ = 0;
};

}  // namespace gcs::planning::inline core
