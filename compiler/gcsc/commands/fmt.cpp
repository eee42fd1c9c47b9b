#include <algorithm>
#include <string>
#include <vector>

#include "compiler/gcsc/commands/command.h"
#include "compiler/gcsc/common/files.h"
#include "compiler/support/spelling.h"
#include "compiler/syntax/formatter.h"

namespace gcs::gcsc::commands {
namespace {

constexpr Option kCheckOption{.name = "--check", .help = "change nothing, and fail if a file would change"};

ExitStatus format_file(std::string_view path, bool only_check, const Console& console) {
  const std::string bytes = read_source(path, console);
  const Source source(source_name(path), bytes);
  const std::vector<Edit> edits = syntax::format(source);
  if (edits.empty()) {
    if (path == kConsolePath && !only_check) write_file(path, bytes, console);
    return ExitStatus::Done;
  }
  if (only_check) {
    *console.err << printable(source.name()) << ':' << source.locate(edits.front().range.begin).line
                 << ": not formatted\n";
    return ExitStatus::BadInput;
  }
  write_file(path, encoded_like(bytes, apply_edits(source.text(), edits), path), console);
  return ExitStatus::Done;
}

ExitStatus run(const Arguments& arguments, const Console& console, Messages& messages) {
  ExitStatus worst = ExitStatus::Done;
  for (const std::string_view path : arguments.operands()) {
    try {
      worst = std::max(worst, format_file(path, arguments.has(kCheckOption), console));
    } catch (const CallError& error) {
      messages.add(error);
      worst = std::max(worst, error.status());
    }
  }
  return worst;
}

}  // namespace

Command fmt_command() {
  return {.name = "fmt",
          .help = "lay files out in the standard way",
          .syntax = {.operands = {"FILE..."}, .options = {kCheckOption}},
          .run = run};
}

}  // namespace gcs::gcsc::commands
