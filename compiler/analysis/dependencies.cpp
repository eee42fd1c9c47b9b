#include "compiler/analysis/dependencies.h"

#include <algorithm>
#include <cmath>

#include "compiler/graph/elimination.h"

namespace gcs::analysis {
namespace {

/// A weight below this fraction of the largest is the noise of the data.
constexpr double kNoise = 1e-7;

void normalize(std::map<EquationId, double>& weights) {
  double largest = 0;
  for (const auto& [equation, weight] : weights) largest = std::max(largest, std::abs(weight));
  for (auto& [equation, weight] : weights) weight /= largest;
  std::erase_if(weights, [](const auto& entry) { return !(std::abs(entry.second) > kNoise); });
}

}  // namespace

Dependencies::Dependencies(Probe& probe) {
  const graph::Elimination& elimination = probe.elimination();
  for (const std::uint32_t row : elimination.dependent_rows()) {
    Weights& weights = basis_.emplace_back();
    for (const auto& [index, weight] : elimination.dependency(row)) weights[EquationId(index)] = weight;
    normalize(weights);
    for (const auto& [equation, weight] : weights) having_[equation.index].push_back(basis_.size() - 1);
  }
}

std::vector<std::uint32_t> Dependencies::having(std::span<const EquationId> equations) const {
  std::vector<std::uint32_t> found;
  for (const EquationId equation : equations) {
    for (const std::uint32_t index : having_.lookup(equation.index)) {
      if (basis_[index].contains(equation)) found.push_back(index);
    }
  }
  sort_unique(found);
  return found;
}

std::vector<Dependencies::Weights> Dependencies::eliminate(std::vector<Weights*> vectors,
                                                           std::span<const EquationId> equations) {
  std::vector<Weights> pivots;
  for (const EquationId equation : equations) {
    const auto weight = [&](const Weights* weights) {
      return weights->contains(equation) ? weights->at(equation) : 0.0;
    };
    double largest = 0;
    for (const Weights* weights : vectors) largest = std::max(largest, std::abs(weight(weights)));
    if (largest == 0) continue;
    // The shortest makes the smallest group, and the least fill.
    Weights* chosen = std::ranges::min(vectors, {}, [&](const Weights* weights) {
      return std::pair(std::abs(weight(weights)) < 0.01 * largest, weights->size());
    });
    const Weights& pivot = pivots.emplace_back(std::exchange(*chosen, {}));
    for (Weights* weights : vectors) {
      const double factor = weight(weights) / pivot.at(equation);
      if (factor == 0) continue;
      for (const auto& [other, value] : pivot) (*weights)[other] -= factor * value;
      weights->erase(equation);
      normalize(*weights);
    }
  }
  return pivots;
}

std::optional<std::vector<EquationId>> Dependencies::support(std::span<const EquationId> equations) const {
  auto copies = mapped(having(equations), [&](std::uint32_t index) { return basis_[index]; });
  const auto vectors = mapped(copies, [&](Weights& copy) { return &copy; });
  const std::vector<Weights> pivots = eliminate(vectors, equations);
  if (pivots.size() < equations.size()) return std::nullopt;
  std::vector<EquationId> others;
  for (const Weights& pivot : pivots) {
    for (const auto& [equation, weight] : pivot) others.push_back(equation);
  }
  return others;
}

void Dependencies::strike_out(std::span<const EquationId> equations) {
  const std::vector<std::uint32_t> indices = having(equations);
  const auto vectors = mapped(indices, [&](std::uint32_t index) { return &basis_[index]; });
  for (const Weights& pivot : eliminate(vectors, equations)) {
    for (const auto& [equation, weight] : pivot)
      having_[equation.index].append(indices.begin(), indices.end());
  }
}

void Dependencies::strike_out_presumed(const ConstraintGraph& graph) {
  for (const EquationId id : graph.equations.ids()) {
    if (graph.equations[id].role == graph::Equation::Role::Presumed) strike_out({&id, 1});
  }
}

}  // namespace gcs::analysis
