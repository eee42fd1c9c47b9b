// The text of `--help`, made from the commands' own descriptions.
#pragma once

#include <string>

#include "compiler/gcsc/commands/command.h"

namespace gcs::gcsc {

std::string overview();
std::string usage_line(const commands::Command& command);
std::string help_for(const commands::Command& command);

}  // namespace gcs::gcsc
