// A block's equations, taken out of the formulas of one attempt.
#pragma once

#include <vector>

#include "solver/plan.h"

namespace gcs::planning::roots {

struct CompactSystem {
  CompactSystem(const EquationSystem& original, const double* original_values);

  /// The same for two blocks that have the same equations, wherever their unknowns start.
  std::vector<double> key() const;

  /// Over slots of its own. Each instruction comes once, and depends on the unknowns.
  std::vector<EquationSystem::Unknown> unknowns;
  std::vector<EquationSystem::Rotor> rotors;
  std::vector<Instruction> instructions;
  std::vector<Slot> residuals;
  std::vector<double> values;
  std::vector<bool> varies;  ///< By slot.
};

}  // namespace gcs::planning::roots
