#include "compiler/homotopy/substitution.h"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include "compiler/homotopy/random.h"

namespace gcs::homotopy {
namespace {

/// Squares of ratios: of a pivot to the largest factor in its equation, and of what is left of a surplus
/// equation to what it was.
constexpr double kLeastPivot = 1e-2;
constexpr double kVanished = 1e-14;

std::optional<Form::Term> pivot_of(const System& system, const Form& equation) {
  std::vector<Form> others = system.relations;
  double largest = 0;
  for (const Form::Term& term : equation.terms) {
    largest = std::max(largest, std::norm(term.factor));
    if (term.node >= system.circuit.variable_count()) others.push_back(Form::of(term.node));
  }
  const std::vector<bool> is_bound = system.circuit.used_by(others);
  std::optional<Form::Term> best;
  for (const Form::Term& term : equation.terms) {
    if (term.node >= system.unknown_count() || is_bound[term.node] || system.is_nonzero[term.node]) continue;
    if (std::norm(term.factor) > (best ? std::norm(best->factor) : kLeastPivot * largest)) best = term;
  }
  return best;
}

/// For each equation: the sum of the squares of how much it changes between random points.
std::vector<double> changes_of(const System& system) {
  Random random(0);
  std::vector<double> changes(system.equations.size());
  const auto sample = [&] {
    Point point = random.point(system.is_nonzero, 0.5);
    if (system.has_deformation) point.back() = 0;
    return system.circuit.values(system.equations, std::move(point));
  };
  const Point first = sample();
  for (int round = 0; round < 3; ++round) {
    const Point values = sample();
    for (std::size_t i = 0; i < values.size(); ++i) changes[i] += std::norm(values[i] - first[i]);
  }
  return changes;
}

Substituted without(const Substituted& from, std::size_t row, Form::Term pivot) {
  const System& old = from.system;
  Substituted to{{.circuit = Circuit(old.circuit.variable_count() - 1),
                  .is_nonzero = old.is_nonzero,
                  .has_deformation = old.has_deformation}};
  System& system = to.system;
  system.is_nonzero.erase(system.is_nonzero.begin() + pivot.node);
  std::vector<Form> variables(old.circuit.variable_count());
  for (NodeId id = 0; id < variables.size(); ++id) {
    if (id != pivot.node) variables[id] = Form::of(id < pivot.node ? id : id - 1);
  }
  const auto adopt = [&](std::span<const Form> forms) {
    return system.circuit.adopt(old.circuit, forms, variables);
  };
  variables[pivot.node] = (-1.0 / pivot.factor) * adopt({&old.equations[row], 1})[0];
  system.equations = adopt(old.equations);
  system.relations = adopt(old.relations);
  system.coordinates = adopt(old.coordinates);
  to.originals = adopt(from.originals);

  const std::vector<double> before = changes_of(old);
  const std::vector<double> after = changes_of(system);
  for (std::size_t i = before.size(); i-- > 0;) {
    if (i == row || after[i] <= kVanished * before[i]) system.equations.erase(system.equations.begin() + i);
  }
  return to;
}

}  // namespace

Substituted substitute(const System& system) {
  Substituted current{system};
  for (NodeId id = 0; id < system.circuit.variable_count(); ++id) current.originals.push_back(Form::of(id));
  for (std::size_t row = 0; row < current.system.equations.size() && current.system.freedom() > 1;) {
    const std::optional<Form::Term> pivot = pivot_of(current.system, current.system.equations[row]);
    if (pivot) current = without(current, row, *pivot);
    row = pivot ? 0 : row + 1;
  }
  return current;
}

}  // namespace gcs::homotopy
