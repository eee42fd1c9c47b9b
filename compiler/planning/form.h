// Linear and quadratic expressions in the unknowns, with coefficients that the plan computes.
//
// Every unknown and every row is a length, so a coefficient's natural size is 1.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <algorithm>
#include <utility>

#include "compiler/planning/known.h"
#include "compiler/support/id.h"

namespace gcs::planning {

using UnknownId = Id<struct UnknownRecord>;

/// A coefficient below this for all params is rounding, and is dropped.
inline constexpr double kVanishing = 1e-11;
/// A coefficient below this determines nothing.
inline constexpr double kNegligible = 1e-7;

struct Form {
  struct Entry {
    UnknownId unknown;
    Known coefficient;
  };

  llvm::SmallVector<Entry, 1> entries;  ///< By unknown.
  Known constant;

  static Form of(Known constant) { return {.constant = constant}; }
  static Form of(UnknownId unknown, Known coefficient = 1) {
    Form form;
    form.entries.push_back({unknown, coefficient});
    return form;
  }

  bool is_constant() const { return entries.empty(); }
  Known coefficient(UnknownId unknown) const;
  bool has(UnknownId unknown) const {
    const Entry* found = std::ranges::lower_bound(entries, unknown, {}, &Entry::unknown);
    return found != entries.end() && found->unknown == unknown && !found->coefficient.is_zero();
  }
  /// The entry with the largest coefficient. There must be one.
  const Entry& largest() const;

  void add(const Form& other, Known factor = 1);
  void substitute(UnknownId unknown, const Form& definition);
  /// Drops the entries that vanish.
  void prune();
};

Form operator*(Known factor, const Form& form);
Form operator+(Form a, const Form& b);
Form operator-(Form a, const Form& b);

/// A form plus products of forms. Products stay factored, since expanding them would cancel digits.
struct Polynomial {
  Form linear;
  llvm::SmallVector<std::pair<Form, Form>, 0> products;

  bool is_constant() const { return products.empty() && linear.is_constant(); }
  void add(const Polynomial& other, Known factor = 1);
  void add_product(const Form& a, const Form& b);
};

}  // namespace gcs::planning
