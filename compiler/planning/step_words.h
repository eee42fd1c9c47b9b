// Says what each step builds, how, and from which statements.
#pragma once

#include <string>
#include <vector>

#include "compiler/planning/core/construction.h"

namespace gcs::planning {

struct StepWords {
  std::uint32_t step = 0;  ///< Of the construction.
  std::string builds;
  std::string how;
  std::vector<StatementId> statements;
};

/// What a step's own causes hold.
struct StepCauses {
  std::vector<EntityId> sources;
  std::vector<StatementId> statements;  ///< Those that no earlier step has used in the same way.
  const Meeting* meeting = nullptr;
  bool held = false;
  bool framed = false;
  bool stated = false;  ///< Whether any equation is not an exact position's or a frame's.
};

class Narration {
 public:
  explicit Narration(const Construction& construction);

  /// The steps of a construction that has solved, in an order in which they can be run. Of those that the
  /// closed forms find at once, one that can be drawn from what is there goes first.
  std::vector<StepWords> steps() const;
  /// What a condition is about.
  std::string subject(const Condition& condition) const;

 private:
  StepCauses trace(std::uint32_t index, Store<EntityId, bool>& finished);

  const Construction& construction_;
  std::vector<StepCauses> causes_;
  std::vector<std::uint32_t> first_user_;  ///< The step that first uses each cause.
};

}  // namespace gcs::planning
