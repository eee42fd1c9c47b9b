// A command is one file that defines a `Command`, and one line in commands.def.
#pragma once

#include <string_view>
#include <vector>

#include "compiler/gcsc/common/arguments.h"
#include "compiler/gcsc/common/console.h"
#include "compiler/gcsc/common/messages.h"
#include "compiler/planning/method.h"

namespace gcs::gcsc::commands {

struct Command {
  std::string_view name;
  std::string_view help;
  Syntax syntax;
  /// May throw a `CallError`, which the driver reports.
  ExitStatus (*run)(const Arguments&, const Console&, Messages&) = nullptr;
  std::span<const planning::MethodInfo> methods = planning::kMethods;  ///< If it takes `--method`.
};

#define GCS_COMMAND(name) Command name##_command();
#include "compiler/gcsc/commands/commands.def"
#undef GCS_COMMAND

inline std::vector<Command> all() {
  return {
#define GCS_COMMAND(name) name##_command(),
#include "compiler/gcsc/commands/commands.def"
#undef GCS_COMMAND
  };
}

}  // namespace gcs::gcsc::commands
