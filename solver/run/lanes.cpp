#include "solver/run/lanes.h"

#include <algorithm>

#if defined(__x86_64__) && defined(__GNUC__)
#define GCS_X86_LANES
#endif

// No register that a loop writes is one that it reads in another lane.
#ifdef __clang__
#define GCS_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#elif defined(__GNUC__)
#define GCS_INDEPENDENT _Pragma("GCC ivdep")
#else
#define GCS_INDEPENDENT
#endif

namespace gcs::run {
namespace {

using Kind = LaneInstruction::Kind;

template <class Body>
void each_lane(Body body) {
  GCS_INDEPENDENT
  for (std::size_t lane = 0; lane < kLanes; ++lane) body(lane);
}

template <Op kOp>
void compute(const LaneInstruction& instruction, Lanes* registers) {
  std::array<const double*, kMaxOperands> in{};
  std::array<double*, kMaxResults> out{};
  for (std::size_t i = 0; i < info(kOp).operands; ++i) in[i] = registers[instruction.operands[i]].data();
  for (std::size_t i = 0; i < info(kOp).results; ++i) out[i] = registers[instruction.results[i]].data();
  each_lane([=](std::size_t lane) {
    std::array<double, kMaxResults> results{};
    numeric::compute(kOp, [=](std::size_t i) { return in[i][lane]; }, results.data());
    out[0][lane] = results[0];
    if constexpr (info(kOp).results > 1) out[1][lane] = results[1];
    if constexpr (info(kOp).results > 2) out[2][lane] = results[2];
  });
}

void compute(const LaneInstruction& instruction, Lanes* registers) {
  switch (instruction.op) {
#define GCS_OP(Name, text, operands, results) \
  case Op::Name:                              \
    return compute<Op::Name>(instruction, registers);
#include "solver/ops.def"
#undef GCS_OP
  }
}

void check(CheckKind kind, const Lanes& values, LaneMachine::Tally& tally) {
  Lanes& worst = tally.worst[static_cast<std::size_t>(kind)];
  if (is_upper_bound(kind)) {
    each_lane([&](std::size_t lane) { worst[lane] = worse(CheckKind::Meets, worst[lane], values[lane]); });
  } else if (kind == CheckKind::Determined) {
    each_lane(
        [&](std::size_t lane) { worst[lane] = worse(CheckKind::Determined, worst[lane], values[lane]); });
  } else {
    each_lane([&](std::size_t lane) { worst[lane] = worse(CheckKind::Positive, worst[lane], values[lane]); });
  }
}

void separate(const LaneInstruction& instruction, const Lanes* registers, LaneMachine::Tally& tally) {
  Lanes gap{};
  for (std::size_t i = 0; i < instruction.index; ++i) {
    const Lanes& start = registers[instruction.operands[i]];
    const Lanes& end = registers[instruction.operands[instruction.index + i]];
    each_lane([&](std::size_t lane) {
      const double apart = std::abs(end[lane] - start[lane]);
      gap[lane] = numeric::select(apart > gap[lane], apart, gap[lane]);
    });
  }
  check(CheckKind::Positive, gap, tally);
}

void extend(std::size_t axis, const Lanes& values, LaneMachine::Tally& tally) {
  Lanes& low = tally.low[axis];
  Lanes& high = tally.high[axis];
  each_lane([&](std::size_t lane) {
    const double value = values[lane];
    low[lane] = numeric::select(value < low[lane], value, low[lane]);
    high[lane] = numeric::select(value > high[lane], value, high[lane]);
    tally.sum[lane] += value;
  });
}

void perform(const LaneInstruction& instruction, const LaneMachine::Block& block, Lanes* registers,
             LaneMachine::Tally& tally) {
  const Lanes& first = registers[instruction.operands[0]];
  Lanes& result = registers[instruction.results[0]];
  switch (instruction.kind) {
    case Kind::Compute:
      return compute(instruction, registers);
    case Kind::Constant:
      return each_lane([&, constant = instruction.constant](std::size_t lane) { result[lane] = constant; });
    case Kind::Input:
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        result[lane] = block.inputs[(instruction.index * block.stride) + std::min(lane, block.count - 1)];
      return;
    case Kind::Output: {
      // Adding 0 turns -0 into 0.
      double* column = block.outputs + (instruction.index * block.stride);
      if (block.count == kLanes)
        return each_lane([&](std::size_t lane) { column[lane] = first[lane] + 0.0; });
      for (std::size_t lane = 0; lane < block.count; ++lane) column[lane] = first[lane] + 0.0;
      return;
    }
    case Kind::Check:
      return check(static_cast<CheckKind>(instruction.index), first, tally);
    case Kind::Separate:
      return separate(instruction, registers, tally);
    case Kind::Point:
      extend(0, first, tally);
      return extend(1, registers[instruction.operands[1]], tally);
    case Kind::Height:
      return extend(2, first, tally);
    case Kind::Radius:
      return each_lane([&](std::size_t lane) {
        tally.radius[lane] =
            numeric::select(first[lane] > tally.radius[lane], first[lane], tally.radius[lane]);
        tally.sum[lane] += first[lane];
      });
  }
}

// Each of these has all of the above inlined, and so compiled for its own instruction set.
[[gnu::flatten]] void run_portable(const LaneProgram& program, const LaneMachine::Block& block,
                                   Lanes* registers, LaneMachine::Tally& tally) {
  for (const LaneInstruction& instruction : program.instructions)
    perform(instruction, block, registers, tally);
}

#ifdef GCS_X86_LANES
[[gnu::flatten, gnu::target("avx2")]] void run_avx2(const LaneProgram& program,
                                                    const LaneMachine::Block& block, Lanes* registers,
                                                    LaneMachine::Tally& tally) {
  for (const LaneInstruction& instruction : program.instructions)
    perform(instruction, block, registers, tally);
}

[[gnu::flatten, gnu::target("avx512f")]] void run_avx512(const LaneProgram& program,
                                                         const LaneMachine::Block& block, Lanes* registers,
                                                         LaneMachine::Tally& tally) {
  for (const LaneInstruction& instruction : program.instructions)
    perform(instruction, block, registers, tally);
}
#endif

}  // namespace

InstructionSet widest_instruction_set() {
#ifdef GCS_X86_LANES
  if (__builtin_cpu_supports("avx512f")) return InstructionSet::Avx512;
  if (__builtin_cpu_supports("avx2")) return InstructionSet::Avx2;
#endif
  return InstructionSet::Portable;
}

LaneMachine::LaneMachine(const LaneProgram& program, InstructionSet instruction_set)
    : tally_(),
      program_(&program),
      registers_(program.register_count + 1),
      instruction_set_(std::min(instruction_set, widest_instruction_set())) {}

void LaneMachine::run(const Block& block) {
  for (std::size_t i = 0; i < kCheckKinds; ++i) tally_.worst[i].fill(best_for(static_cast<CheckKind>(i)));
  for (Lanes& low : tally_.low) low.fill(HUGE_VAL);
  for (Lanes& high : tally_.high) high.fill(-HUGE_VAL);
  tally_.radius.fill(0);
  tally_.sum.fill(0);
#ifdef GCS_X86_LANES
  if (instruction_set_ == InstructionSet::Avx512)
    return run_avx512(*program_, block, registers_.data(), tally_);
  if (instruction_set_ == InstructionSet::Avx2) return run_avx2(*program_, block, registers_.data(), tally_);
#endif
  run_portable(*program_, block, registers_.data(), tally_);
}

bool LaneMachine::passes(std::size_t lane) const {
  Extent extent;
  for (const auto* corner : {&tally_.low, &tally_.high}) {
    if (tally_.low[0][lane] <= tally_.high[0][lane]) extent.add_point((*corner)[0][lane], (*corner)[1][lane]);
    if (tally_.low[2][lane] <= tally_.high[2][lane]) extent.add_height((*corner)[2][lane]);
  }
  extent.add_radius(tally_.radius[lane]);
  const double size = extent.size();
  for (std::size_t i = 0; i < kCheckKinds; ++i) {
    if (!holds(static_cast<CheckKind>(i), tally_.worst[i][lane], size)) return false;
  }
  return std::isfinite(size + tally_.sum[lane]);
}

}  // namespace gcs::run
