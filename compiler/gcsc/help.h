// The text of `--help`, made from the commands' own descriptions.
#pragma once

#include <span>
#include <string>

#include "compiler/gcsc/command.h"

namespace gcs::gcsc {

std::string overview(std::span<const Command> commands);
std::string usage_line(const Command& command);
std::string help_for(const Command& command);

}  // namespace gcs::gcsc
