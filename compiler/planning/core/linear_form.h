// Linear and quadratic expressions in the unknowns, with coefficients that the plan computes.
//
// Every unknown and every row is a length, so a coefficient's natural size is 1.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <algorithm>
#include <utility>

#include "compiler/planning/core/known_value.h"
#include "compiler/support/id.h"

namespace gcs::planning::inline core {

using UnknownId = Id<struct UnknownRecord>;

/// A coefficient below this for all params is rounding, and is dropped.
inline constexpr double kVanishing = 1e-11;
/// A coefficient below this determines nothing.
inline constexpr double kNegligible = 1e-7;
/// A root with a smaller determinant is a double one.
inline constexpr double kSingular = 1e-5;
/// Eliminating a form with more entries would fill the others in.
inline constexpr std::size_t kLongestRow = 64;

struct LinearForm {
  struct Entry {
    UnknownId unknown;
    KnownValue coefficient;
  };

  llvm::SmallVector<Entry, 1> entries;  ///< By unknown.
  KnownValue constant;

  static LinearForm of(KnownValue constant) { return {.constant = constant}; }
  static LinearForm of(UnknownId unknown, KnownValue coefficient = 1) {
    LinearForm form;
    form.entries.push_back({unknown, coefficient});
    return form;
  }

  bool is_constant() const { return entries.empty(); }
  KnownValue coefficient(UnknownId unknown) const;
  bool has(UnknownId unknown) const {
    const Entry* found = std::ranges::lower_bound(entries, unknown, {}, &Entry::unknown);
    return found != entries.end() && found->unknown == unknown && !found->coefficient.is_zero();
  }
  /// The entry with the largest coefficient. There must be one.
  const Entry& largest() const;

  void add(const LinearForm& other, KnownValue factor = 1);
  void substitute(UnknownId unknown, const LinearForm& definition);
  /// Drops the entries that vanish.
  void prune();
};

LinearForm operator*(KnownValue factor, const LinearForm& form);
LinearForm operator+(LinearForm a, const LinearForm& b);
LinearForm operator-(LinearForm a, const LinearForm& b);

/// A form plus products of forms. Products stay factored, since expanding them would cancel digits.
struct Polynomial {
  LinearForm linear;
  llvm::SmallVector<std::pair<LinearForm, LinearForm>, 0> products;

  bool is_constant() const { return products.empty() && linear.is_constant(); }
  void add(const Polynomial& other, KnownValue factor = 1);
  void add_product(const LinearForm& a, const LinearForm& b);
};

}  // namespace gcs::planning::inline core
