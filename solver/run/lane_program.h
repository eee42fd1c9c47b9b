// An explicit plan, optimised for one batch.
//
// What no row changes is folded, and what neither an output nor a check needs is dropped. Each value is
// checked and stored as soon as it is made, so its register is free again at once and the registers stay in
// the cache.
#pragma once

#include <vector>

#include "solver/batch.h"

namespace gcs::run {

struct LaneInstruction {
  enum class Kind : std::uint8_t {
    Compute,   ///< `op`, on the operands.
    Constant,  ///< `constant`.
    Input,     ///< Column `index` of the inputs.
    Output,    ///< The operand is column `index` of the outputs.
    Check,     ///< The operand must pass a check of the kind `index`.
    Separate,  ///< The operands are two points of `index` coordinates.
    Point,     ///< The operands count towards the figure's size, as do the next two kinds'.
    Height,
    Radius,
  };

  Kind kind = Kind::Compute;
  Op op = Op::Copy;
  std::uint8_t operand_count = 0;
  std::uint8_t result_count = 0;
  std::uint32_t index = 0;
  double constant = 0;
  std::array<std::uint32_t, kMaxOperands> operands{};  ///< Registers.
  std::array<std::uint32_t, kMaxResults> results{};
};

struct LaneProgram {
  std::vector<LaneInstruction> instructions;
  std::uint32_t register_count = 0;
};

/// The plan's steps must have no systems.
LaneProgram lower(const Plan& plan, const Batch::Options& options);

}  // namespace gcs::run
