// A param's range for people to read.
#pragma once

#include <string>

#include "solver/range.h"

namespace gcs::codegen {

/// "10 mm <= c <= 70 mm", "width > 0 mm", "turn: any value".
std::string range_in_words(const Plan& plan, std::size_t param, const ParamRange& range);

/// "At c = 70.1 mm, C cannot be built: ...", for an end that is a bound.
std::string stop_in_words(const Plan& plan, std::size_t param, const RangeEnd& end);

}  // namespace gcs::codegen
