#include "compiler/gcsc/driver.h"

#include <optional>
#include <utility>

#include "compiler/gcsc/commands/command.h"
#include "compiler/gcsc/common/files.h"
#include "compiler/gcsc/help.h"

namespace gcs::gcsc {
namespace {

using commands::Command;
using Words = std::span<const std::string_view>;

Command command_named(std::string_view name) {
  if (name.starts_with('-'))
    throw CallError::usage("a command must come before " + quote(name) + "; 'gcsc --help' lists them");
  return choose("command", name, commands::all());
}

ExitStatus print(std::string_view text, const Console& console) {
  write_file(kConsolePath, text, console);
  return ExitStatus::Done;
}

ExitStatus report(const CallError& error, bool json, const Console& console, Messages& messages) {
  messages.add(error);
  if (json) {
    format::JsonWriter writer;
    writer.begin_object();
    messages.write_json(writer);
    writer.end_object();
    if (!(*console.out << std::move(writer).finish() << std::flush)) Messages(console, false).add(error);
  }
  return error.status();
}

ExitStatus run_command(const Command& command, Words words, const Console& console) {
  if (mentions(words, "--help") || mentions(words, "-h")) return print(help_for(command), console);
  const bool json = command.syntax.takes(kJsonOption) && mentions(words, kJsonOption.name);
  Messages messages(console, json);
  std::optional<Arguments> arguments;
  try {
    return command.run(arguments.emplace(command.syntax, words), console, messages);
  } catch (const CallError& error) {
    const ExitStatus status = report(error, json, console, messages);
    if (!arguments && !json) *console.err << usage_line(command);
    return status;
  }
}

ExitStatus dispatch(std::string_view first, Words rest, const Console& console) {
  if (first == "--version") return print("gcsc " GCS_VERSION "\n", console);
  if (first == "--help" || first == "-h" || first == "help") {
    return print(rest.empty() ? overview() : help_for(command_named(rest.front())), console);
  }
  return run_command(command_named(first), rest, console);
}

}  // namespace

ExitStatus run_gcsc(Words words, const Console& console) {
  if (words.empty()) {
    *console.err << overview();
    return ExitStatus::BadCall;
  }
  try {
    return dispatch(words.front(), words.subspan(1), console);
  } catch (const CallError& error) {
    const bool json = mentions(words, kJsonOption.name);
    Messages messages(console, json);
    return report(error, json, console, messages);
  }
}

}  // namespace gcs::gcsc
