// A plan as one C++ header that needs only the standard library.
#pragma once

#include <string>
#include <string_view>

#include "solver/plan.h"

namespace gcs::codegen {

/// No step may have a system. The namespace is `gcs_` and the name.
std::string to_cpp_header(const Plan& plan, std::string_view name);

}  // namespace gcs::codegen
