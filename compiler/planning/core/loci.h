// The closed forms for curved rows. Each leaves linear rows in their place.
//
// - A row that is quadratic in one combination of the unknowns has two roots.
// - Two circles meet in two points.
// - Two rows with the same quadratic part have a linear difference.
#pragma once

#include <llvm/ADT/DenseMap.h>

#include <optional>

#include "compiler/planning/core/row_system.h"

namespace gcs::planning::inline core {

/// A row's quadratic part, multiplied out for the defaults and for the shadows.
struct Monomial {
  UnknownId first;
  UnknownId second;
  double value = 0;
  double shadow = 0;
};

/// The root of a t^2 + 2 b t + c at which it rises, or else falls. Adds the condition that there is one, and
/// joins the choice, if any, to `cause`. `radius` is that of the locus which may be missed. `spread` is the
/// size of a typical change of the root, if not that of the figure over the root of a.
KnownValue quadratic_root(Construction& construction, const std::array<KnownValue, 3>& abc, KnownValue radius,
                          graph::Choice choice, bool rising, CauseId& cause,
                          std::optional<double> spread = {});

class Loci {
 public:
  enum class Outcome : std::uint8_t {
    Solved,
    Waiting,   ///< For a partner, or for fewer unknowns.
    Doubtful,  ///< Its root is double or missing, so other rows should go first.
  };

  Loci(Construction& construction, RowSystem& rows) : construction_(construction), rows_(rows) {}

  /// With `insist`, a doubtful root is taken.
  Outcome solve(RowId id, bool insist);

 private:
  using QuadraticPart = llvm::SmallVector<Monomial, 6>;
  struct Waiting {
    RowId row;
    std::uint32_t version;
  };

  /// The row as a polynomial whose products are still to be divided by the lever.
  Polynomial polynomial(RowId id) const;
  QuadraticPart quadratic_part(RowId id) const;
  LinearForm linear_part(const Polynomial& polynomial) const;
  /// The combination of the unknowns that is all that the row depends on, if there is one.
  std::optional<LinearForm> sole_combination(RowId id) const;
  graph::Choice choice(RowId id) const;

  Outcome take_root(RowId id, LinearForm combination, bool insist);
  bool are_circles(RowId first, RowId second) const;
  Outcome intersect(RowId first, RowId second, bool insist);
  void subtract(RowId id, RowId kept, const Monomial& largest);
  Outcome pair_up(RowId id, const QuadraticPart& part, bool insist);

  Construction& construction_;
  RowSystem& rows_;
  llvm::DenseMap<std::uint64_t, llvm::SmallVector<Waiting, 1>>
      waiting_;  ///< By the monomials that they have.
};

}  // namespace gcs::planning::inline core
