// Runs a lane program on a block of rows. Each instruction is one loop over the block, which the compiler
// turns into SIMD instructions.
#pragma once

#include <vector>

#include "solver/run/lane_program.h"
#include "solver/run/verdict.h"

namespace gcs::run {

/// Several vectors wide, so that their square roots and divisions overlap.
inline constexpr std::size_t kLanes = 64;

struct alignas(64) Lanes : std::array<double, kLanes> {};

class LaneMachine {
 public:
  /// A block of `count` rows, in columns that lie `stride` apart.
  struct Block {
    const double* inputs;
    double* outputs;
    std::size_t count;
    std::size_t stride;
  };
  /// What the checks and the figure's size need, over all instructions so far.
  struct Tally {
    std::array<Lanes, kCheckKinds> worst;
    std::array<Lanes, 3> low;
    std::array<Lanes, 3> high;
    Lanes radius;
    Lanes sum;
  };

  /// The program must outlive it. Only the constructor allocates.
  LaneMachine(const LaneProgram& program, InstructionSet instruction_set);

  void run(const Block& block);
  /// If so, a `Runner` says the same of that row.
  bool passes(std::size_t lane) const;

 private:
  Tally tally_;
  const LaneProgram* program_;
  std::vector<Lanes> registers_;
  InstructionSet instruction_set_;
};

}  // namespace gcs::run
