// How far one param can move before a plan has no solution.
#pragma once

#include <cstdint>
#include <optional>

#include "runner.h"

namespace gcs {

struct RangeEnd {
  enum class Kind : std::uint8_t {
    Bound,
    NoBound,
    Unknown,  ///< The budget ran out. `value` is as far as the search came.
  };

  Kind kind = Kind::NoBound;
  double value = 0;
  bool included = true;  ///< Whether `value` itself has a solution.
  /// What stops the param, and a value at the bound or just beyond it that fails so.
  Failure failure;
  double failing_value = 0;
};

struct ParamRange {
  double value = 0;  ///< Where the search started.
  RangeEnd min;
  RangeEnd max;
};

struct RangeEffort {
  double budget = 1e10;  ///< About in instructions, of which some 1e8 take a second.
  /// Of an end, relative to the param's scale, if the plan iterates: runs are slowest next to an end.
  double precision = 1e-9;
};

/// The least that one run of the plan takes from a budget.
double cost_of_run(const Plan& plan);

/// The interval around the param's value in `runner`, or none if that value fails. Leaves the param set.
std::optional<ParamRange> find_range(const Plan& plan, Runner& runner, std::size_t param,
                                     RangeEffort effort = {});

/// The same, but if the value fails, the interval around a nearby one that does not, if any is found.
std::optional<ParamRange> find_nearby_range(const Plan& plan, Runner& runner, std::size_t param);

}  // namespace gcs
