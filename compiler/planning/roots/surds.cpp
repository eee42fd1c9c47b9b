#include "compiler/planning/roots/surds.h"

#include <algorithm>
#include <bit>

namespace gcs::planning::roots {
namespace {

using homotopy::Form;

constexpr std::size_t kMostRoots = 32;
constexpr std::size_t kMostTerms = 16;
constexpr std::size_t kMostDivisors = 16;
constexpr std::size_t kMostNodes = 20000;

void add_to(Surd& sum, const Surd& other, double factor = 1) {
  for (const auto& [roots, form] : other) {
    Form& own = sum[roots];
    own = own + (factor * form);
    if (own.is_zero()) sum.erase(roots);
  }
  if (sum.size() > kMostTerms) throw Unreadable();
}

bool is_constant(const Surd& surd) {
  return surd.size() == 1 && surd.begin()->first == 0 && surd.begin()->second.is_constant();
}

/// Takes one that is equal out of the list.
bool take(std::vector<Surd>& list, const Surd& wanted) {
  const auto found = std::ranges::find(list, wanted);
  if (found == list.end()) return false;
  list.erase(found);
  return true;
}

}  // namespace

Quotient Quotient::of(const Form& form) { return {form.is_zero() ? Surd() : Surd{{0, form}}}; }

const Form* Quotient::polynomial() const {
  return divisors.empty() && numerator.size() == 1 && numerator.contains(0) ? &numerator.at(0) : nullptr;
}

Surd Surds::times(const Surd& a, const Surd& b) {
  if (circuit_.nodes().size() > kMostNodes) throw Unreadable();
  Surd sum;
  for (const auto& [own_roots, own] : a) {
    for (const auto& [other_roots, other] : b) {
      Surd term{{own_roots ^ other_roots, circuit_.product(own, other)}};
      for (std::uint32_t both = own_roots & other_roots; both != 0; both &= both - 1)
        term = times(term, radicands_[std::countr_zero(both)]);
      add_to(sum, term);
    }
  }
  return sum;
}

void Surds::align(Quotient& a, Quotient& b) {
  std::vector<Surd> lacking = a.divisors;
  for (const Surd& divisor : b.divisors) {
    if (take(lacking, divisor)) continue;
    a.numerator = times(a.numerator, divisor);
    a.divisors.push_back(divisor);
  }
  for (const Surd& divisor : lacking) b.numerator = times(b.numerator, divisor);
  b.divisors = a.divisors;
}

Quotient Surds::sum(Quotient a, Quotient b) {
  align(a, b);
  add_to(a.numerator, b.numerator);
  return a;
}

Quotient Surds::scaled(double factor, Quotient a) {
  Surd numerator;
  add_to(numerator, a.numerator, factor);
  a.numerator = std::move(numerator);
  return a;
}

Quotient Surds::product(const Quotient& a, const Quotient& b) {
  Quotient result{times(a.numerator, b.numerator), a.divisors};
  if (result.numerator.empty()) return {};
  result.divisors.insert(result.divisors.end(), b.divisors.begin(), b.divisors.end());
  if (result.divisors.size() > kMostDivisors) throw Unreadable();
  return result;
}

Quotient Surds::quotient(const Quotient& a, const Quotient& b) {
  if (b.numerator.empty()) throw Unreadable();
  Quotient result = a;
  for (const Surd& divisor : b.divisors) {
    if (!take(result.divisors, divisor)) result.numerator = times(result.numerator, divisor);
  }
  if (is_constant(b.numerator)) return scaled(1 / b.numerator.at(0).constant.real(), std::move(result));
  return product(result, {Quotient::of({1}).numerator, {b.numerator}});
}

Surd Surds::root_of(Surd radicand) {
  if (radicand.empty()) return {};
  if (radicands_.size() == kMostRoots) throw Unreadable();
  radicands_.push_back(std::move(radicand));
  return {{1U << (radicands_.size() - 1), {1}}};
}

Quotient Surds::root(const Quotient& a) {
  Surd radicand = a.numerator;
  std::vector<Surd> unpaired;
  std::vector<Surd> divisors;
  for (const Surd& divisor : a.divisors) {
    if (take(unpaired, divisor)) continue;
    unpaired.push_back(divisor);
    divisors.push_back(divisor);
  }
  for (const Surd& divisor : unpaired) radicand = times(radicand, divisor);
  return {root_of(std::move(radicand)), std::move(divisors)};
}

Quotient Surds::norm(Quotient a, Quotient b) {
  align(a, b);
  Surd radicand = times(a.numerator, a.numerator);
  add_to(radicand, times(b.numerator, b.numerator));
  return {root_of(std::move(radicand)), std::move(a.divisors)};
}

// (p + q r)(p - q r) has no r. Without p that would be a double zero.
Form Surds::cleared(const Quotient& a) {
  Surd surd = a.numerator;
  while (!surd.empty() && surd.rbegin()->first != 0) {
    const std::uint32_t root = std::bit_floor(surd.rbegin()->first);
    const Surd& radicand = radicands_[std::countr_zero(root)];
    Surd without;
    Surd with;
    for (const auto& [roots, form] : surd) ((roots & root) != 0 ? with : without)[roots & ~root] = form;
    if (without.empty()) {
      // Nothing is 0 where it divides by 0.
      const bool divides = std::ranges::find(a.divisors, Surd{{root, {1}}}) != a.divisors.end();
      surd = divides ? with : times(with, radicand);
    } else {
      surd = times(without, without);
      add_to(surd, times(times(with, with), radicand), -1);
    }
  }
  return surd.empty() ? Form() : surd.at(0);
}

}  // namespace gcs::planning::roots
