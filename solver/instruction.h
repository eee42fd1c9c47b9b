// The instructions that a plan is made of. Each reads slots of one array of doubles, and writes one or more
// consecutive slots.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace gcs {

using Slot = std::uint32_t;
inline constexpr Slot kNoSlot = UINT32_MAX;

enum class Op : std::uint8_t {
#define GCS_OP(Name, text, operands, results) Name,
#include "ops.def"
#undef GCS_OP
};

struct OpInfo {
  std::string_view name;
  std::uint8_t operands;
  std::uint8_t results;
};

inline constexpr std::array kOps = {
#define GCS_OP(Name, text, operands, results) OpInfo{text, operands, results},
#include "ops.def"
#undef GCS_OP
};

constexpr const OpInfo& info(Op op) { return kOps[static_cast<std::size_t>(op)]; }

constexpr std::optional<Op> op_named(std::string_view name) {
  for (std::size_t i = 0; i < kOps.size(); ++i) {
    if (kOps[i].name == name) return static_cast<Op>(i);
  }
  return std::nullopt;
}

inline constexpr std::size_t kMaxOperands = 7;
inline constexpr std::size_t kMaxResults = 3;

struct Instruction {
  Op op = Op::Copy;
  Slot result = 0;
  std::array<Slot, kMaxOperands> operands{};
};

}  // namespace gcs
