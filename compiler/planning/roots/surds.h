// Arithmetic with quotients and square roots of polynomials, from which those can be cleared.
#pragma once

#include <cstdint>
#include <exception>
#include <map>
#include <utility>
#include <vector>

#include "compiler/homotopy/circuit.h"

namespace gcs::planning::roots {

/// What is being read is no polynomial, or is too large as one.
struct Unreadable : std::exception {};

/// A sum of polynomials, each times a product of square roots. The key has a bit for each of those.
using Surd = std::map<std::uint32_t, homotopy::Form>;

struct Quotient {
  Surd numerator;
  std::vector<Surd> divisors;  ///< Kept apart, so that a sum need not multiply by those that are shared.

  static Quotient of(const homotopy::Form& form);
  /// Null if it has a divisor or a root.
  const homotopy::Form* polynomial() const;
};

/// A root stands for both its signs, so whatever is read with these has all its true zeros, and may have
/// more.
class Surds {
 public:
  explicit Surds(homotopy::Circuit& circuit) : circuit_(circuit) {}

  Quotient sum(Quotient a, Quotient b);
  Quotient difference(Quotient a, const Quotient& b) { return sum(std::move(a), scaled(-1, b)); }
  static Quotient scaled(double factor, Quotient a);
  Quotient product(const Quotient& a, const Quotient& b);
  Quotient quotient(const Quotient& a, const Quotient& b);
  Quotient root(const Quotient& a);
  Quotient norm(Quotient a, Quotient b);
  /// Gives both the same divisors.
  void align(Quotient& a, Quotient& b);
  /// A polynomial that is 0 wherever this is.
  homotopy::Form cleared(const Quotient& a);

 private:
  Surd times(const Surd& a, const Surd& b);
  Surd root_of(Surd radicand);

  homotopy::Circuit& circuit_;
  std::vector<Surd> radicands_;  ///< Each has only the roots before its own.
};

}  // namespace gcs::planning::roots
