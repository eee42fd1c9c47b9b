// Polynomials in complex variables, kept as the arithmetic that computes them and never expanded.
#pragma once

#include <complex>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace gcs::homotopy {

using Complex = std::complex<double>;
using Point = std::vector<Complex>;
using NodeId = std::uint32_t;

/// A constant, and a multiple of each of some nodes of a circuit.
struct Form {
  struct Term {
    NodeId node = 0;
    Complex factor = 1;
    bool operator==(const Term&) const = default;
  };

  Complex constant;
  std::vector<Term> terms;  ///< By ascending node.

  static Form of(NodeId node) { return {0, {{node}}}; }
  bool is_constant() const { return terms.empty(); }
  bool is_zero() const { return terms.empty() && constant == 0.0; }
  bool operator==(const Form&) const = default;
};

/// What cancels to within rounding cancels exactly.
Form operator+(const Form& a, const Form& b);
Form operator*(Complex factor, Form form);
inline Form operator-(const Form& a, const Form& b) { return a + (-1.0 * b); }

class Circuit {
 public:
  enum class Kind : std::uint8_t { Variable, Sum, Product, Reciprocal };
  /// Its operands come before it, and the variables come first.
  struct Node {
    Kind kind = Kind::Variable;
    NodeId first = 0;
    NodeId second = 0;
    Form sum;
  };

  explicit Circuit(std::size_t variable_count = 0)
      : variable_count_(variable_count), nodes_(variable_count) {}

  Form product(const Form& a, const Form& b);
  Form reciprocal(const Form& form);
  /// A multiple of a single node, so that what uses it shares the sum. A constant stays as it is.
  Form gathered(const Form& form);
  /// Builds forms of another circuit in this one, with these in place of its variables.
  std::vector<Form> adopt(const Circuit& other, std::span<const Form> forms, std::vector<Form> variables);
  std::vector<Form> derivatives(std::span<const Form> forms, NodeId variable);
  Point values(std::span<const Form> forms, Point variables) const;
  /// By node: whether one of the forms depends on it.
  std::vector<bool> used_by(std::span<const Form> forms) const;

  std::size_t variable_count() const { return variable_count_; }
  const std::vector<Node>& nodes() const { return nodes_; }

 private:
  NodeId add(Node node);

  std::size_t variable_count_;
  std::vector<Node> nodes_;
  std::map<std::vector<double>, NodeId> known_;
};

}  // namespace gcs::homotopy
