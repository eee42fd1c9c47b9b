// The mates of the kinds of constraint whose equations in space differ from those in the plane.
#pragma once

#include "compiler/model/mate_writer.h"
#include "compiler/model/vocabulary.h"

namespace gcs::inline model::spatial {

void write_coincident(MateWriter& out, Operands operands);
void write_on(MateWriter& out, Operands operands);
void write_parallel(MateWriter& out, Operands operands);
void write_perpendicular(MateWriter& out, Operands operands);
void write_tangent(MateWriter& out, Operands operands);
void write_concentric(MateWriter& out, Operands operands);
void write_midpoint(MateWriter& out, Operands operands);
void write_symmetric(MateWriter& out, Operands operands);

Term measure_distance(MateWriter& out, Operands operands);
void equate_distance(MateWriter& out, Operands operands, Term value);
Term measure_length(MateWriter& out, Operands operands);
void equate_length(MateWriter& out, Operands operands, Term value);
Term measure_angle(MateWriter& out, Operands operands);
void equate_angle(MateWriter& out, Operands operands, Term value);

/// Of one point, or of the way between two.
Mate coordinate(MateWriter& out, Operands operands, std::size_t axis, Term value = {});
template <std::size_t Axis>
Term measure_coordinate(MateWriter& out, Operands operands) {
  return out.measure(coordinate(out, operands, Axis));
}
template <std::size_t Axis>
void equate_coordinate(MateWriter& out, Operands operands, Term value) {
  out.add(coordinate(out, operands, Axis, value));
}

}  // namespace gcs::inline model::spatial
