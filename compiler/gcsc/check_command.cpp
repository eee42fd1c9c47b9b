#include <algorithm>
#include <string>
#include <utility>

#include "compiler/codegen/plan_words.h"
#include "compiler/compiler.h"
#include "compiler/gcsc/command.h"
#include "compiler/gcsc/files.h"
#include "compiler/gcsc/wording.h"
#include "compiler/support/spelling.h"

namespace gcs::gcsc {
namespace {

constexpr Option kStrictOption{.name = "--strict", .help = "fail on warnings too"};

/// `compilation` is null if the file could not be read.
std::string report_json(std::string_view file, const compiler::Compilation* compilation,
                        const Messages& messages) {
  format::JsonWriter json;
  json.begin_object();
  json.key("file").string(file);
  json.key("status").string(
      name_of(compilation != nullptr ? compilation->status : compiler::Status::Invalid));
  json.key("dof").integer(compilation != nullptr ? compilation->dof : 0);
  json.key("floating").boolean(compilation != nullptr && compilation->model.floating);
  json.key("free").begin_array();
  if (compilation != nullptr) {
    for (const EntityId id : compilation->free) json.string(compilation->model.entities[id].name);
  }
  json.end_array();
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
    messages.add(source, diagnostic);
    passes &= severity_of(diagnostic.code) >= tolerated;
  }
  write_file(kConsolePath,
             arguments.has(kJsonOption)
                 ? report_json(path, &compilation, messages)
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
      if (arguments.has(kJsonOption)) write_file(kConsolePath, report_json(path, nullptr, messages), console);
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

}  // namespace gcs::gcsc
