#include "lsp/features/diagnostics.h"

#include <set>

#include "compiler/model/instances.h"
#include "compiler/support/spelling.h"
#include "lsp/features/handlers.h"

namespace gcs::lsp::features {
namespace {

constexpr int kUnnecessaryTag = 1;
constexpr int kInformation = 3;

int severity_number(Severity severity) {
  if (severity == Severity::Hint) return 4;
  return severity == Severity::Error ? 1 : 2;
}

void mark_group(const Document& document, const Model& model, const Diagnostic& fault, const Client& client,
                Json::array_t& list) {
  const std::string message = (fault.code == Code::Conflict ? "this takes part in a conflict with "
                                                            : "this has no solution together with ") +
                              quote(model.text(fault.origin)) + " on " + line_in_words(model, fault.origin);
  // The instances of a statement share its text.
  std::set<std::uint32_t> marked{fault.origin.range.begin};
  for (const Note& note : fault.related) {
    const SourceRange range = in_main_file(model, note.origin).range;
    if (!marked.insert(range.begin).second) continue;
    Json& mark = list.emplace_back(object({{"range", document.range(range)},
                                           {"severity", kInformation},
                                           {"code", "takes-part"},
                                           {"source", "gcs"},
                                           {"message", message}}));
    if (client.related_information)
      mark["relatedInformation"] = Json::array_t{
          object({{"location", document.location(fault.origin.range)}, {"message", fault.message}})};
  }
}

}  // namespace

Json diagnostic_json(Snapshot& snapshot, const Sources& sources, const Diagnostic& diagnostic,
                     const Client& client) {
  Json json = object({{"range", snapshot.document().range(diagnostic.origin.range)},
                      {"severity", severity_number(severity_of(diagnostic.code))},
                      {"code", name_of(diagnostic.code)},
                      {"source", "gcs"},
                      {"message", diagnostic.message}});
  if (client.related_information && !diagnostic.related.empty()) {
    Json::array_t related;
    for (const auto& [origin, message] : diagnostic.related) {
      if (const Document* document = snapshot.document_of(origin.file, sources[origin.file]))
        related.push_back(object({{"location", document->location(origin.range)}, {"message", message}}));
    }
    json["relatedInformation"] = std::move(related);
  }
  // The tag fades the diagnostic's own range, and the surplus statement may be an earlier one.
  const bool fades = diagnostic.unnecessary && diagnostic.unnecessary->end >= diagnostic.origin.range.end;
  if (client.unnecessary_tag && fades) json["tags"] = Json::array({kUnnecessaryTag});
  return json;
}

Json published_diagnostics(Snapshot& snapshot, const Model& model, const Diagnostics& diagnostics,
                           const Client& client) {
  const Document& document = snapshot.document();
  Json::array_t list;
  for (const Diagnostic& diagnostic : diagnostics)
    list.push_back(diagnostic_json(snapshot, model.sources, diagnostic, client));
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.code == Code::Conflict || diagnostic.code == Code::Unsolvable)
      mark_group(document, model, diagnostic, client, list);
  }
  return object({{"uri", document.uri()}, {"version", document.version()}, {"diagnostics", std::move(list)}});
}

Json status_report(const Document& document, const compiler::Compilation& compilation) {
  return object({{"uri", document.uri()},
                 {"version", document.version()},
                 {"status", name_of(compilation.status)},
                 {"dof", compilation.dof},
                 {"floating", compilation.model.floating},
                 {"summary", compiler::summary_of(compilation)}});
}

Json code_lenses(const Request& request) {
  const compiler::Compilation& compilation = request.compilation();
  if (compilation.model.statements.empty()) return Json::array();
  Json command = object({{"title", compiler::summary_of(compilation)},
                         {"command", request.client.status ? "gcs.showPreview" : ""}});
  if (request.client.status) command["arguments"] = Json::array({request.document().uri()});
  return Json::array_t{object({{"range", request.document().range({})}, {"command", std::move(command)}})};
}

}  // namespace gcs::lsp::features
