#include "compiler/gcsc/messages.h"

#include <span>
#include <utility>

#include "compiler/codegen/plan_words.h"
#include "compiler/compiler.h"
#include "compiler/gcsc/wording.h"
#include "compiler/support/spelling.h"

namespace gcs::gcsc {
namespace {

constexpr std::string_view kTakesPart = "this takes part";

/// All but the last, which the message itself is attached to.
std::span<const std::uint32_t> related_statements(const Failure& failure) {
  return std::span(failure.statements).first(failure.statements.size() - 1);
}

std::string render_statement(const Plan& plan, std::uint32_t index, std::string_view severity,
                             std::string_view message) {
  const PlanStatement& statement = plan.statements[index];
  return printable(plan.source_name) + ':' + std::to_string(statement.line) + ':' +
         std::to_string(statement.column) + ": " + std::string(severity) + ": " + printable(message) +
         "\n  " + printable(codegen::text_of(statement)) + '\n';
}

}  // namespace

Diagnostic diagnose(const Model& model, const Failure& failure) {
  Diagnostic diagnostic{.code = Code::Unsolvable, .message = failure.message};
  if (failure.statements.empty()) return diagnostic;
  diagnostic.origin = model.origin(StatementId(failure.statements.back()));
  for (const std::uint32_t index : related_statements(failure))
    diagnostic.related.push_back({model.origin(StatementId(index)), std::string(kTakesPart)});
  return diagnostic;
}

void Messages::add(const Sources& sources, const Diagnostic& diagnostic) {
  const Source& source = sources[diagnostic.origin.file];
  Message message{
      .code = name_of(diagnostic.code),
      .severity = severity_of(diagnostic.code),
      .main = {.place = source.locate(diagnostic.origin.range.begin), .text = diagnostic.message}};
  for (const Note& note : diagnostic.related) {
    message.related.push_back(
        {.place = sources[note.origin.file].locate(note.origin.range.begin), .text = note.message});
  }
  for (const Fix& fix : diagnostic.fixes) {
    Repair& repair = message.fixes.emplace_back(Repair{.title = fix.title});
    for (const Edit& edit : fix.edits) {
      repair.edits.push_back({.begin = source.locate(edit.range.begin),
                              .end = source.locate(edit.range.end),
                              .text = edit.text});
    }
  }
  messages_.push_back(std::move(message));
  if (json_) return;
  print(render(sources, diagnostic, console_.color));
  // Other messages say how to mend them themselves.
  if (compiler::status_of(diagnostic) == compiler::Status::Invalid) return;
  for (const Fix& fix : diagnostic.fixes) print("  fix: " + printable(fix.title) + '\n');
}

void Messages::add_on_other(const Source& source, const Diagnostic& diagnostic) {
  add(source, diagnostic);
  messages_.back().file = source.name();
}

void Messages::add(const Plan& plan, const Failure& failure) {
  Message& message =
      messages_.emplace_back(Message{.code = name_of(Code::Unsolvable), .main = {.text = failure.message}});
  if (failure.statements.empty()) {
    print(printable(plan.source_name + ": error: " + failure.message) + '\n');
    return;
  }
  const auto place_of = [&](std::uint32_t index) {
    return LineColumn{.line = plan.statements[index].line, .column = plan.statements[index].column};
  };
  message.main.place = place_of(failure.statements.back());
  print(render_statement(plan, failure.statements.back(), "error", failure.message));
  for (const std::uint32_t index : related_statements(failure)) {
    message.related.push_back({.place = place_of(index), .text = std::string(kTakesPart)});
    print(render_statement(plan, index, "note", kTakesPart));
  }
}

void Messages::add(const CallError& error) {
  messages_.push_back({.code = error.code(), .main = {.text = error.what()}});
  print("gcsc: error: " + printable(error.what()) + '\n');
}

void Messages::print(std::string_view text) const {
  if (!json_) *console_.err << text;
}

void Messages::write(format::JsonWriter& json, const Remark& remark) {
  if (remark.place) {
    json.key("line").integer(remark.place->line);
    json.key("column").integer(remark.place->column);
  }
  json.key("message").string(remark.text);
}

void Messages::write(format::JsonWriter& json, const Repair& repair) {
  json.key("title").string(repair.title);
  json.key("edits").begin_array();
  for (const Replacement& edit : repair.edits) {
    json.begin_object();
    json.key("line").integer(edit.begin.line);
    json.key("column").integer(edit.begin.column);
    json.key("end_line").integer(edit.end.line);
    json.key("end_column").integer(edit.end.column);
    json.key("text").string(edit.text);
    json.end_object();
  }
  json.end_array();
}

void Messages::write_json(format::JsonWriter& json) const {
  const auto write_list = [&](std::string_view key, const auto& items) {
    json.key(key).begin_array();
    for (const auto& item : items) {
      json.begin_object();
      write(json, item);
      json.end_object();
    }
    json.end_array();
  };
  json.key("diagnostics").begin_array();
  for (const Message& message : messages_) {
    json.begin_object();
    json.key("code").string(message.code);
    json.key("severity").string(name_of(message.severity));
    if (!message.file.empty()) json.key("file").string(message.file);
    write(json, message.main);
    write_list("related", message.related);
    write_list("fixes", message.fixes);
    json.end_object();
  }
  json.end_array();
}

}  // namespace gcs::gcsc
