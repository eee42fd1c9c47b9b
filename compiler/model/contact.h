// Equations that relations share with distances of zero.
#pragma once

#include "compiler/model/equation_writer.h"
#include "compiler/model/vocabulary.h"

namespace gcs::inline model::contact {

/// Two points, or two lines.
void note_coincident(Incidence& incidence, Operands operands);
void write_coincident(EquationWriter& out, Operands operands);

/// A point and a curve.
void note_on(Incidence& incidence, Operands operands);
void write_on(EquationWriter& out, Operands operands);

/// A line or a round entity, and a round entity.
void write_tangent(EquationWriter& out, Operands operands);

/// The equations of contact are not those of a small distance, so a param cannot move one away from 0.
void require_zero_distance(StatementWriter& out, Operands operands, Term value);

/// The gap between two round entities, side by side or one in the other as the sketch shows; negative where
/// they cross.
Term signed_gap(StatementWriter& out, EntityId a, EntityId b);

/// An equation on the angle at the second of three points needs both of its arms.
void require_arms(StatementWriter& out, Operands operands);

}  // namespace gcs::inline model::contact
