// Says what each step builds, how, and from which statements.
#pragma once

#include <string>
#include <vector>

#include "compiler/planning/core/construction.h"

namespace gcs::planning {

struct StepWords {
  std::string builds;
  std::string how;
  std::vector<StatementId> statements;  ///< Those that no earlier step has used in the same way.
};

class Narration {
 public:
  explicit Narration(const Construction& construction);

  const StepWords& step(std::size_t index) const { return steps_[index]; }
  /// What a condition is about.
  std::string subject(const Condition& condition) const;

 private:
  StepWords describe(std::uint32_t index);

  const Construction& construction_;
  std::vector<StepWords> steps_;
  std::vector<std::uint32_t> first_user_;  ///< The step that first uses each cause.
  Store<EntityId, bool> finished_;
};

}  // namespace gcs::planning
