// Cuts a flood of like messages short. Only those that are shown have their groups and fixes worked out.
#pragma once

#include <cstddef>
#include <string>

#include "compiler/support/diagnostic.h"

namespace gcs::analysis {

/// More faults of one kind than this are a flood.
inline constexpr std::size_t kMostShown = 50;
/// Of a flood of conflicts or redundancies, each of which takes a search.
inline constexpr std::size_t kShownOfFlood = 10;

/// The one message for the `count` faults that are not shown. `one` and `more` say what one is, and several
/// are.
inline Diagnostic count_of_rest(Code code, Origin origin, std::size_t count, const std::string& one,
                                const std::string& more) {
  return {.code = code,
          .origin = origin,
          .message = count == 1 ? one
                                : "this and " + std::to_string(count - 1) + " more " + more +
                                      ", and are not shown one by one",
          .count = count};
}

}  // namespace gcs::analysis
