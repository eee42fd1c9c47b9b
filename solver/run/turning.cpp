#include "solver/run/turning.h"

#include <cmath>
#include <utility>

#include "solver/run/winding.h"

namespace gcs::run {

Turning::Turning(const Plan& plan) {
  for (const PlanLap& lap : plan.laps) angles_.push_back(lap.value);
  const std::vector<char> built = find_built(plan);
  std::vector<char> taken(plan.slot_count);
  const auto take = [&](bool those_built) {
    for (const Instruction& instruction : plan.instructions) {
      const Slot angle = instruction.operands[0];
      if ((instruction.op == Op::Sin || instruction.op == Op::Cos) && (built[angle] != 0) == those_built &&
          std::exchange(taken[angle], 1) == 0)
        angles_.push_back(angle);
    }
  };
  take(false);
  continuous_ = angles_.size();
  take(true);
}

void Turning::read(const double* slots, bool relaxed, std::span<double> degrees) const {
  for (std::size_t i = 0; i < angles_.size(); ++i)
    degrees[i] = relaxed && !is_continuous(i) ? NAN : slots[angles_[i]];
}

}  // namespace gcs::run
