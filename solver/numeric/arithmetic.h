// What each instruction computes.
#pragma once

#include "solver/instruction.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::numeric {

using std::floor;

/// `in(i)` gives an operand.
template <class T, class In>
[[gnu::always_inline]] inline void compute(Op op, In in, T* out) {
  // clang-format off
  switch (op) {
    case Op::Copy:     *out = in(0); break;
    case Op::Negate:   *out = -in(0); break;
    case Op::Add:      *out = in(0) + in(1); break;
    case Op::Subtract: *out = in(0) - in(1); break;
    case Op::Multiply: *out = in(0) * in(1); break;
    case Op::Divide:   *out = in(0) / in(1); break;
    case Op::Dot:      *out = (in(0) * in(2)) + (in(1) * in(3)); break;
    case Op::Cross:    *out = (in(0) * in(3)) - (in(1) * in(2)); break;
    case Op::Norm:     *out = sqrt((in(0) * in(0)) + (in(1) * in(1))); break;
    case Op::Power:    *out = pow(in(0), in(1)); break;
    case Op::Sqrt:     *out = sqrt(in(0)); break;
    case Op::Abs:      *out = abs(in(0)); break;
    case Op::Min:      *out = select(in(1) < in(0), in(1), in(0)); break;
    case Op::Max:      *out = select(in(1) > in(0), in(1), in(0)); break;
    case Op::Sin:      *out = sine(in(0), 0); break;
    case Op::Cos:      *out = sine(in(0), 1); break;
    case Op::Asin:     *out = asin(in(0)) / kRadiansPerDegree; break;
    case Op::Acos:     *out = acos(in(0)) / kRadiansPerDegree; break;
    // Adding 0 turns -0 into 0, so that a half turn is 180 and never -180.
    case Op::Atan2:    *out = atan2(in(0) + 0.0, in(1)) / kRadiansPerDegree; break;
    case Op::Select:   *out = select(in(0) > 0.0, in(1), in(2)); break;
    case Op::Floor:    *out = floor(in(0)); break;
    // clang-format on
    case Op::Circles: {
      const auto [x, y, miss] = intersect<T>({in(0), in(1), in(2)}, {in(3), in(4), in(5)}, in(6));
      out[0] = x;
      out[1] = y;
      out[2] = miss;
      break;
    }
    case Op::Quadratic: {
      const auto [value, miss] = solve_quadratic<T>(in(0), in(1), in(2), in(3), in(4));
      out[0] = value;
      out[1] = miss;
      break;
    }
  }
}

template <class T>
[[gnu::always_inline]] inline void execute(const Instruction& instruction, T* slots) {
  compute(
      instruction.op, [&](std::size_t operand) { return slots[instruction.operands[operand]]; },
      slots + instruction.result);
}

}  // namespace gcs::numeric
