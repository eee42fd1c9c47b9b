#include "compiler/planning/core/linear_form.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace gcs::planning::inline core {

KnownValue LinearForm::coefficient(UnknownId unknown) const {
  const Entry* found = std::ranges::lower_bound(entries, unknown, {}, &Entry::unknown);
  return found != entries.end() && found->unknown == unknown ? found->coefficient : KnownValue();
}

const LinearForm::Entry& LinearForm::largest() const {
  return *std::ranges::max_element(entries, {},
                                   [](const Entry& entry) { return std::abs(entry.coefficient.value()); });
}

void LinearForm::add(const LinearForm& other, KnownValue factor) {
  if (!other.constant.is_zero() || other.constant.sketch() != 0)
    constant = constant + (factor * other.constant);
  if (factor.is_zero()) return;
  for (const Entry& entry : other.entries) {
    const KnownValue added = (factor * entry.coefficient).settled();
    Entry* at = std::ranges::lower_bound(entries, entry.unknown, {}, &Entry::unknown);
    if (at == entries.end() || at->unknown != entry.unknown) {
      entries.insert(at, {entry.unknown, added});
      continue;
    }
    at->coefficient = (at->coefficient + added).settled();
    if (at->coefficient.is_below(kVanishing * std::abs(added.value()))) entries.erase(at);
  }
}

void LinearForm::substitute(UnknownId unknown, const LinearForm& definition) {
  const Entry* at = std::ranges::lower_bound(entries, unknown, {}, &Entry::unknown);
  if (at == entries.end() || at->unknown != unknown) return;
  const KnownValue factor = at->coefficient;
  entries.erase(at);
  add(definition, factor);
  if (!definition.is_constant()) prune();
}

void LinearForm::prune() {
  const auto vanishes = [](const Entry& entry) { return entry.coefficient.is_below(kVanishing); };
  if (std::ranges::any_of(entries, vanishes)) llvm::erase_if(entries, vanishes);
}

LinearForm operator*(KnownValue factor, const LinearForm& form) {
  LinearForm product;
  product.add(form, factor);
  return product;
}

LinearForm operator+(LinearForm a, const LinearForm& b) {
  a.add(b);
  return a;
}

LinearForm operator-(LinearForm a, const LinearForm& b) {
  a.add(b, -1);
  return a;
}

void Polynomial::add(const Polynomial& other, KnownValue factor) {
  linear.add(other.linear, factor);
  for (const auto& [a, b] : other.products) add_product(factor * a, b);
}

void Polynomial::add_product(const LinearForm& a, const LinearForm& b) {
  if (a.is_constant()) {
    linear.add(b, a.constant);
  } else if (b.is_constant()) {
    linear.add(a, b.constant);
  } else {
    products.emplace_back(a, b);
  }
}

}  // namespace gcs::planning::inline core
