#include <algorithm>
#include <string>
#include <utility>

#include "compiler/compiler.h"
#include "compiler/gcsc/commands/command.h"
#include "compiler/gcsc/common/files.h"
#include "compiler/support/spelling.h"

namespace gcs::gcsc::commands {
namespace {

constexpr Option kStrictOption{.name = "--strict", .help = "fail on warnings too"};

std::string report_json(std::string_view file, const compiler::Compilation& compilation,
                        const Messages& messages) {
  format::JsonWriter json;
  json.begin_object();
  json.key("file").string(file);
  json.key("status").string(name_of(compilation.status));
  json.key("dof").integer(compilation.dof);
  json.key("floating").boolean(compilation.model.floating);
  json.key("free").array(compilation.free,
                         [&](EntityId id) { json.string(compilation.model.entities[id].name); });
  messages.write_json(json);
  json.end_object();
  return std::move(json).finish();
}

ExitStatus check(std::string_view path, const Arguments& arguments, const Console& console,
                 Messages& messages) {
  const Source source(source_name(path), read_source(path, console));
  const compiler::Compilation compilation =
      compiler::compile(source, {.wants_plan = false, .wants_suggestions = true});
  const Severity tolerated = arguments.has(kStrictOption) ? Severity::Hint : Severity::Warning;
  bool passes = true;
  for (const Diagnostic& diagnostic : compilation.diagnostics) {
    messages.add(compilation.model.sources, diagnostic);
    passes &= severity_of(diagnostic.code) >= tolerated;
  }
  write_file(kConsolePath,
             arguments.has(kJsonOption)
                 ? report_json(path, compilation, messages)
                 : printable(source.name()) + ": " + compiler::summary_of(compilation) + '\n',
             console);
  return passes ? ExitStatus::Done : ExitStatus::BadInput;
}

ExitStatus run(const Arguments& arguments, const Console& console, Messages& /*shared*/) {
  ExitStatus worst = ExitStatus::Done;
  for (const std::string_view path : arguments.operands()) {
    Messages messages(console, arguments.has(kJsonOption));
    try {
      worst = std::max(worst, check(path, arguments, console, messages));
    } catch (const CallError& error) {
      messages.add(error);
      if (arguments.has(kJsonOption))
        write_file(kConsolePath, report_json(path, {.status = compiler::Status::Invalid}, messages), console);
      worst = std::max(worst, error.status());
    }
  }
  return worst;
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .help = "say what is still free, surplus or in conflict",
          .syntax = {.operands = {"FILE..."}, .options = {kJsonOption, kStrictOption}},
          .run = run};
}

}  // namespace gcs::gcsc::commands
