#include <optional>
#include <string>
#include <utility>

#include "compiler/compiler.h"
#include "compiler/gcsc/commands/command.h"
#include "compiler/gcsc/common/files.h"

namespace gcs::gcsc::commands {
namespace {

constexpr Option kWriteOption{.name = "--write", .help = "change the file, and do not print it"};
constexpr Option kFromOption{
    .name = "--from", .value = "OTHER", .help = "take another file's constraints as candidates"};
constexpr Option kCandidatesOnlyOption{.name = "--candidates-only", .help = "add nothing but candidates"};
constexpr Option kAnyOption{.name = "--any", .help = "take candidates even if the plan is then not explicit"};
constexpr Option kCompletionMethodOption{
    .name = "--method", .value = "METHOD", .help = "how to choose the constraints"};

/// `completion` is null if the file was refused.
std::string report_json(const completion::Completion* completion, const std::string& text, int dof,
                        const Messages& messages) {
  format::JsonWriter json;
  json.begin_object(format::Lines::PerItem);
  json.key("added").begin_array();
  if (completion != nullptr) {
    for (const std::string& constraint : completion->added) json.string(constraint);
  }
  json.end_array();
  json.key("dof").integer(completion != nullptr ? completion->dof : dof);
  json.key("text").string(text);
  messages.write_json(json);
  json.end_object();
  return std::move(json).finish();
}

ExitStatus run(const Arguments& arguments, const Console& console, Messages& messages) {
  const std::string_view path = arguments.operand(0);
  const bool in_place = arguments.has(kWriteOption);
  if (in_place && path == kConsolePath) throw CallError::usage("'--write' needs a file, not standard input");
  const planning::Method method =
      choose("method", arguments.value(kCompletionMethodOption).value_or("auto"), completion::kMethods)
          .method;
  const std::string bytes = read_source(path, console);
  const Source source(source_name(path), bytes);
  std::optional<Source> other;
  if (const auto other_path = arguments.value(kFromOption))
    other.emplace(source_name(*other_path), read_source(*other_path, console));

  const compiler::Compilation compilation =
      compiler::compile(source, {.wants_plan = false,
                                 .wants_fixes = false,
                                 .completion = completion::CompletionOptions{
                                     other ? &*other : nullptr, arguments.has(kCandidatesOnlyOption),
                                     arguments.has(kAnyOption), method}});
  const completion::Completion* completion = compilation.completion ? &*compilation.completion : nullptr;
  for (const Diagnostic& diagnostic : compilation.diagnostics) {
    if (severity_of(diagnostic.code) == Severity::Error) messages.add(compilation.model.sources, diagnostic);
  }
  if (completion != nullptr) {
    for (const Diagnostic& note : completion->notes) messages.add(compilation.model.sources, note);
    for (const Diagnostic& note : completion->notes_on_other) messages.add(*other, note, other->name());
    if (has_errors(completion->notes_on_other)) completion = nullptr;
  }

  const std::string text =
      completion != nullptr ? apply_edits(source.text(), completion->edits) : source.text();
  const bool changed = text != source.text();
  if (completion != nullptr && (in_place ? changed : !arguments.has(kJsonOption))) {
    write_file(in_place ? path : kConsolePath, changed ? encoded_like(bytes, text, path) : bytes, console);
  }
  if (arguments.has(kJsonOption))
    write_file(kConsolePath, report_json(completion, text, compilation.dof, messages), console);
  return completion != nullptr ? ExitStatus::Done : ExitStatus::BadInput;
}

}  // namespace

Command complete_command() {
  return {.name = "complete",
          .help = "add the constraints that finish the figure",
          .syntax = {.operands = {"FILE"},
                     .options = {kWriteOption, kCompletionMethodOption, kFromOption, kCandidatesOnlyOption,
                                 kAnyOption, kJsonOption}},
          .run = run,
          .methods = completion::kMethods};
}

}  // namespace gcs::gcsc::commands
