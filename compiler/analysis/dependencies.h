// The linear dependencies among a figure's equations, from one factorisation of its Jacobian.
#pragma once

#include <llvm/ADT/DenseMap.h>

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "compiler/analysis/probe.h"

namespace gcs::analysis {

/// A basis of them, from which equations can be struck out one after another.
class Dependencies {
 public:
  explicit Dependencies(Probe& probe);

  bool empty() const { return basis_.empty(); }
  /// The other equations that these depend on; none unless each of them could go, along with the rest.
  std::optional<std::vector<EquationId>> support(std::span<const EquationId> equations) const;
  /// Keeps the dependencies that do not have these equations.
  void strike_out(std::span<const EquationId> equations);
  /// The parallelism that a distance brings makes nothing redundant.
  void strike_out_presumed(const ConstraintGraph& graph);

 private:
  using Weights = std::map<EquationId, double>;

  /// Eliminates the equations from `vectors`, and returns the pivots that it took out of them.
  static std::vector<Weights> eliminate(std::vector<Weights*> vectors, std::span<const EquationId> equations);
  std::vector<std::uint32_t> having(std::span<const EquationId> equations) const;

  std::vector<Weights> basis_;
  llvm::DenseMap<std::uint32_t, llvm::SmallVector<std::uint32_t, 2>> having_;  ///< By equation; may be stale.
};

}  // namespace gcs::analysis
