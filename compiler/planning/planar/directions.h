// Sorts rays into classes whose directions differ by known angles.
#pragma once

#include <llvm/ADT/DenseMap.h>

#include <span>
#include <vector>

#include "compiler/planning/core/construction.h"
#include "compiler/planning/core/known_value.h"

namespace gcs::planning::planar {

struct Directions {
  struct Member {
    std::uint32_t group = 0;  ///< Into `roots`. The axes are in group 0.
    KnownValue degrees;       ///< From the group's root.
    CauseId cause;
    EquationId link;  ///< The turn by which it hangs on the others.
  };

  std::vector<RayId> roots;
  llvm::DenseMap<std::uint32_t, Member> members;  ///< By ray.

  const Member& operator[](RayId ray) const { return members.find(ray.index)->second; }
  bool has(RayId ray) const { return members.count(ray.index) != 0; }
};

/// Solves the turn equations among `rays`, which must include theirs. One that closes a cycle becomes a
/// condition.
Directions solve_directions(Construction& construction, std::span<const RayId> rays,
                            std::span<const EquationId> turns);

}  // namespace gcs::planning::planar
