// A command is one file that defines a `Command`, and one entry in driver.cpp's list.
#pragma once

#include <string_view>

#include "compiler/gcsc/arguments.h"
#include "compiler/gcsc/console.h"
#include "compiler/gcsc/messages.h"

namespace gcs::gcsc {

struct Command {
  std::string_view name;
  std::string_view help;
  Syntax syntax;
  /// May throw a `CallError`, which the driver reports.
  ExitStatus (*run)(const Arguments&, const Console&, Messages&) = nullptr;
};

Command check_command();
Command compile_command();
Command solve_command();
Command explain_command();
Command complete_command();
Command range_command();
Command sweep_command();
Command import_command();
Command fmt_command();

}  // namespace gcs::gcsc
