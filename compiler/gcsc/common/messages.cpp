#include "compiler/gcsc/common/messages.h"

#include <optional>
#include <span>
#include <utility>

#include "compiler/codegen/plan_words.h"
#include "compiler/compiler.h"
#include "compiler/model/instances.h"
#include "compiler/support/spelling.h"

namespace gcs::gcsc::inline common {
namespace {

constexpr std::string_view kTakesPart = "this takes part";

Code code_of(const Failure& failure) { return failure.violates_limit ? Code::Violated : Code::Unsolvable; }

/// All but the last, which the message itself is attached to.
std::span<const std::uint32_t> related_statements(const Failure& failure) {
  return std::span(failure.statements).first(failure.statements.size() - 1);
}

std::string render_statement(const Plan& plan, std::uint32_t index, std::string_view severity,
                             std::string_view message) {
  const PlanStatement& statement = plan.statements[index];
  return printable(statement.file.empty() ? plan.source_name : statement.file) + ':' +
         std::to_string(statement.line) + ':' + std::to_string(statement.column) + ": " +
         std::string(severity) + ": " + printable(message) + "\n  " + printable(codegen::text_of(statement)) +
         '\n';
}

struct Remark {
  std::optional<LineColumn> place;
  std::string_view text;
  std::string_view file;  ///< If it is not the command's own.
};

struct Message {
  std::string_view code;
  Severity severity = Severity::Error;
  Remark main;
  std::vector<Remark> related;
  std::span<const Fix> fixes;
  const Source* source = nullptr;  ///< That the fixes edit.
};

void write_remark(format::JsonWriter& json, const Remark& remark) {
  if (!remark.file.empty()) json.key("file").string(remark.file);
  if (remark.place) {
    json.key("line").integer(remark.place->line);
    json.key("column").integer(remark.place->column);
  }
  json.key("message").string(remark.text);
}

std::string json_of(const Message& message) {
  format::JsonWriter json;
  json.begin_object();
  json.key("code").string(message.code);
  json.key("severity").string(name_of(message.severity));
  write_remark(json, message.main);
  json.key("related").objects(message.related, [&](const Remark& remark) { write_remark(json, remark); });
  json.key("fixes").objects(message.fixes, [&](const Fix& fix) {
    json.key("title").string(fix.title);
    json.key("edits").objects(fix.edits, [&](const Edit& edit) {
      const LineColumn begin = message.source->locate(edit.range.begin);
      const LineColumn end = message.source->locate(edit.range.end);
      json.key("line").integer(begin.line);
      json.key("column").integer(begin.column);
      json.key("end_line").integer(end.line);
      json.key("end_column").integer(end.column);
      json.key("text").string(edit.text);
    });
  });
  json.end_object();
  return std::move(json).finish();
}

}  // namespace

void write_statement(format::JsonWriter& json, const PlanStatement& statement) {
  if (!statement.file.empty()) json.key("file").string(statement.file);
  json.key("line").integer(statement.line);
  json.key("column").integer(statement.column);
  if (!statement.label.empty()) json.key("label").string(statement.label);
  json.key("text").string(statement.text);
  if (!statement.instance.empty()) json.key("instance").string(statement.instance);
}

Diagnostic diagnose(const Model& model, const Failure& failure) {
  Diagnostic diagnostic{.code = code_of(failure), .message = failure.message};
  if (failure.statements.empty()) return diagnostic;
  diagnostic.origin = model.origin(StatementId(failure.statements.back()));
  for (const std::uint32_t index : related_statements(failure))
    diagnostic.related.push_back({model.origin(StatementId(index)), std::string(kTakesPart)});
  Diagnostics told{std::move(diagnostic)};
  tell_instances(model, told);
  return told[0];
}

void Messages::add(const Sources& sources, const Diagnostic& diagnostic, std::string_view other_file) {
  const auto place_of = [&](const Origin& origin) { return sources[origin.file].locate(origin.range.begin); };
  Message message{.code = name_of(diagnostic.code),
                  .severity = severity_of(diagnostic.code),
                  .main = {place_of(diagnostic.origin), diagnostic.message, other_file},
                  .fixes = diagnostic.fixes,
                  .source = &sources[diagnostic.origin.file]};
  for (const Note& note : diagnostic.related) {
    const FileId file = note.origin.file;
    message.related.push_back(
        {place_of(note.origin), note.message, file == kMainFile ? std::string_view() : sources[file].name()});
  }
  objects_.push_back(json_of(message));
  if (json_) return;
  print(render(sources, diagnostic, console_.color));
  // Other messages say how to mend them themselves.
  if (compiler::status_of(diagnostic) == compiler::Status::Invalid) return;
  for (const Fix& fix : diagnostic.fixes) print("  fix: " + printable(fix.title) + '\n');
}

void Messages::add(const Plan& plan, const Failure& failure) {
  const auto place_of = [&](std::uint32_t index) {
    return LineColumn{.line = plan.statements[index].line, .column = plan.statements[index].column};
  };
  Message message{.code = name_of(code_of(failure)), .main = {.text = failure.message}};
  if (failure.statements.empty()) {
    print(printable(plan.source_name + ": error: " + failure.message) + '\n');
  } else {
    message.main.place = place_of(failure.statements.back());
    message.main.file = plan.statements[failure.statements.back()].file;
    print(render_statement(plan, failure.statements.back(), "error", failure.message));
    for (const std::uint32_t index : related_statements(failure)) {
      message.related.push_back({place_of(index), kTakesPart, plan.statements[index].file});
      print(render_statement(plan, index, "note", kTakesPart));
    }
  }
  objects_.push_back(json_of(message));
}

void Messages::add(const CallError& error) {
  objects_.push_back(json_of({.code = error.code(), .main = {.text = error.what()}}));
  print("gcsc: error: " + printable(error.what()) + '\n');
}

void Messages::print(std::string_view text) const {
  if (!json_) *console_.err << text;
}

void Messages::write_json(format::JsonWriter& json) const {
  json.key("diagnostics").array(objects_, [&](const std::string& object) { json.embed(object); });
}

}  // namespace gcs::gcsc::inline common
