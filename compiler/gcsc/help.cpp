#include "compiler/gcsc/help.h"

#include <algorithm>

#include "compiler/gcsc/common/input.h"

namespace gcs::gcsc {
namespace {

std::string entry(std::string_view term, std::string_view help) {
  constexpr std::size_t kHelpColumn = 22;
  std::string line = "  " + std::string(term);
  line.resize(std::max(kHelpColumn, line.size() + 2), ' ');
  return line.append(help).append("\n");
}

std::string spelling(const Option& option) {
  return option.value.empty() ? std::string(option.name)
                              : std::string(option.name) + ' ' + std::string(option.value);
}

}  // namespace

std::string overview() {
  std::string text =
      "gcsc compiles geometric constraints to construction plans, and runs them.\n\n"
      "usage: gcsc COMMAND ARGUMENT...\n\ncommands:\n";
  for (const commands::Command& command : commands::all()) text += entry(command.name, command.help);
  text += "\noptions:\n";
  text += entry("-h, --help", "print this, or after a command its options");
  text += entry("--version", "print the version");
  return text +
         "\nThe file '-' is standard input. The exit status is 0 when done, 1 if the input has an error or\n"
         "no solution, and 2 for a wrong call or a file that cannot be read or written.\n";
}

std::string usage_line(const commands::Command& command) {
  std::string text = "usage: gcsc " + std::string(command.name);
  for (const std::string_view operand : command.syntax.operands) text.append(" ").append(operand);
  for (const Option& option : command.syntax.options) {
    text += " [" + spelling(option) + (option.repeats ? "]..." : "]");
  }
  return text + '\n';
}

std::string help_for(const commands::Command& command) {
  std::string text = "gcsc " + std::string(command.name) + ": " + std::string(command.help) + "\n\n" +
                     usage_line(command) + "\noptions:\n";
  for (const Option& option : command.syntax.options) text += entry(spelling(option), option.help);
  if (command.syntax.takes(kMethodOption)) {
    text += "\nmethods:\n";
    for (const planning::MethodInfo& method : command.methods) text += entry(method.name, method.help);
  }
  return text;
}

}  // namespace gcs::gcsc
