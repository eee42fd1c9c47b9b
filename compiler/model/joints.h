// Frames, the joints between them, and the turn and the travel that a joint leaves.
#pragma once

#include <optional>

#include "compiler/model/formula.h"
#include "compiler/model/model.h"
#include "compiler/model/vocabulary.h"

namespace gcs::inline model::joint {

/// A frame's axes in its body. `along` counts only as far as it is square to the normal. Without it, they are
/// the body's axes, tipped by the shortest way until z is the normal.
template <class T>
Axes<T> frame_axes(const Triple<T>& normal, const std::optional<Triple<T>>& along) {
  const Triple<T> z = normalized(normal);
  const auto tipped = [&] {
    // The shortest way to the opposite of z is taken to be about x.
    const T lean = z.x / (z.z + (1 + 1e-15));
    return Triple<T>{-(lean * z.x) + 1.0, -(lean * z.y), -z.x};
  };
  const Triple<T> x = normalized(across(along ? *along : tipped(), z));
  return {x, cross(z, x), z};
}

/// What a kind of joint leaves free.
struct Freedom {
  bool turn = false;
  bool travel = false;
  bool swivel = false;
};

/// None unless the constraint is an enforced joint.
std::optional<Freedom> freedom_of(const Constraint& constraint);

void note_axis(Incidence& incidence, Operands operands);

void write_hinge(MateWriter& out, Operands operands);
void write_slider(MateWriter& out, Operands operands);
void write_sleeve(MateWriter& out, Operands operands);
void write_ball(MateWriter& out, Operands operands);
void write_weld(MateWriter& out, Operands operands);

Term measure_turn(MateWriter& out, Operands operands);
void equate_turn(MateWriter& out, Operands operands, Term value);
Term measure_travel(MateWriter& out, Operands operands);
void equate_travel(MateWriter& out, Operands operands, Term value);

void verify_hinge(Verifier& figure, Operands operands);
void verify_slider(Verifier& figure, Operands operands);
void verify_sleeve(Verifier& figure, Operands operands);
void verify_ball(Verifier& figure, Operands operands);
void verify_weld(Verifier& figure, Operands operands);

Term turn(Verifier& figure, Operands operands);
void turn_is(Verifier& figure, Operands operands, Term degrees);
Term travel(Verifier& figure, Operands operands);

}  // namespace gcs::inline model::joint
