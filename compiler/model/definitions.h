// What each kind of constraint means, for a `Verifier`.
#pragma once

#include "compiler/model/verifier.h"

namespace gcs::inline model::definition {

void fix(Verifier& figure, Operands operands);
/// Also `on` and `concentric`.
void incident(Verifier& figure, Operands operands);
void horizontal(Verifier& figure, Operands operands);
void vertical(Verifier& figure, Operands operands);
void parallel(Verifier& figure, Operands operands);
void perpendicular(Verifier& figure, Operands operands);
void tangent(Verifier& figure, Operands operands);
void equal(Verifier& figure, Operands operands);
void midpoint(Verifier& figure, Operands operands);
void symmetric(Verifier& figure, Operands operands);
void fillet(Verifier& figure, Operands operands);
void chamfer(Verifier& figure, Operands operands);

Term distance(Verifier& figure, Operands operands);
Term length(Verifier& figure, Operands operands);
Term radius(Verifier& figure, Operands operands);
Term diameter(Verifier& figure, Operands operands);
Term angle(Verifier& figure, Operands operands);
Term direction(Verifier& figure, Operands operands);

/// Of one point, or of the way between two.
template <std::size_t Axis>
Term coordinate(Verifier& figure, Operands operands) {
  const Term last = figure.at(operands.back())[Axis];
  return operands.size() == 1 ? last : last - figure.at(operands[0])[Axis];
}

// In `measurement = value`, these take values that their measurement does not have.
void angle_is(Verifier& figure, Operands operands, Term degrees);
void direction_is(Verifier& figure, Operands operands, Term degrees);

}  // namespace gcs::inline model::definition
