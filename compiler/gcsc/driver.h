// The whole of gcsc, short of its process.
#pragma once

#include <span>
#include <string_view>

#include "compiler/gcsc/common/console.h"

namespace gcs::gcsc {

/// `words` are the arguments after the program's name.
ExitStatus run_gcsc(std::span<const std::string_view> words, const Console& console);

}  // namespace gcs::gcsc
