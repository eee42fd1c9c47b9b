// The value in `--set NAME=VALUE`.
#pragma once

#include <llvm/Support/Error.h>

#include <optional>
#include <string_view>

#include "compiler/model/model.h"

namespace gcs::semantics {

/// Evaluates an expression without names, to a length in `unit` or an angle in degrees. `bare` and
/// `dimension` are those of the `Param` that is set. An error's message does not repeat the param's name.
llvm::Expected<double> evaluate_setting(std::string_view text, std::string_view unit, bool bare,
                                        std::optional<Dimension> dimension);

}  // namespace gcs::semantics
