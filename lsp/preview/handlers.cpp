#include "lsp/preview/handlers.h"

#include <algorithm>
#include <cmath>

#include "compiler/codegen/plan_words.h"
#include "compiler/model/builder.h"
#include "compiler/printing/changes.h"
#include "compiler/support/numbers.h"
#include "lsp/preview/dragging.h"
#include "lsp/preview/figure.h"
#include "lsp/protocol/json.h"
#include "solver/plan_file.h"

namespace gcs::lsp::preview {
namespace {

double positive(const Json& value) {
  if (!std::isnormal(number_of(value)) || number_of(value) < 0)
    throw ProtocolError(ErrorCode::InvalidParams, "expected a positive number");
  return number_of(value);
}

Move read_move(const Json& given) {
  Move read{.point = string_of(member(given, "point")), .resolution = positive(member(given, "resolution"))};
  for (const Json& coordinate : items_of(member(given, "to"))) read.to.push_back(number_of(coordinate));
  if (read.to.size() != 2 && read.to.size() != 3)
    throw ProtocolError(ErrorCode::InvalidParams, "expected two or three coordinates");
  return read;
}

FigureOptions read_options(const Json& params) {
  FigureOptions options;
  if (params.contains("scale")) options.scale = positive(member(params, "scale"));
  if (params.contains("view"))
    options.viewpoint = {.azimuth = number_of(member(params, "view", "azimuth")),
                         .elevation = number_of(member(params, "view", "elevation"))};
  const Json& settings = member(params, "params");
  if (settings.is_object()) {
    for (const auto& setting : settings.items())
      options.settings.emplace_back(setting.key(), number_of(setting.value()));
  }
  return options;
}

[[noreturn]] void refuse_for_errors(const Source& source, const compiler::Compilation& compilation,
                                    const std::string& lead) {
  const auto error =
      std::ranges::find(compilation.diagnostics, Severity::Error,
                        [](const Diagnostic& diagnostic) { return severity_of(diagnostic.code); });
  throw ProtocolError(ErrorCode::RequestFailed,
                      lead + " Line " + std::to_string(source.locate(error->origin.range.begin).line) + ": " +
                          error->message);
}

/// None if the plan for the defaults can take the settings.
std::optional<compiler::Compilation> compiled_for(const Request& request, const FigureOptions& options) {
  const auto setting = [&](const Model& /*model*/, const Param& param) -> std::optional<double> {
    const auto found =
        std::ranges::find(options.settings, param.name, [](const auto& own) { return own.first; });
    return found != options.settings.end() ? std::optional(found->second) : std::nullopt;
  };
  const compiler::Compilation& defaults = request.compilation(Extra::Plan);
  const bool may_give_way = defaults.dof > 0 && !defaults.model.limits.empty();
  const auto matters = [&](const Param& param) {
    return (param.count || may_give_way) && setting(defaults.model, param);
  };
  if (!defaults.plan || std::ranges::none_of(defaults.model.params, matters)) return std::nullopt;
  return request.snapshot.compile(
      {.wants_fixes = false, .cancellation = request.cancellation, .setting = setting});
}

Json versioned(const Document& document, std::span<const Edit> edits) {
  return object({{"version", document.version()}, {"edits", document.text_edits(edits)}});
}

}  // namespace

std::string figure(const Request& request) {
  FigureOptions options = read_options(request.params);
  const compiler::Compilation& defaults = request.compilation(Extra::Plan);
  if (defaults.plan)
    options.sliders =
        sliders_of(defaults.model, defaults.solved->size, request.snapshot.ranges(request.cancellation));
  const std::optional<compiler::Compilation> again = compiled_for(request, options);
  const compiler::Compilation& compilation = again ? *again : defaults;
  if (!request.params.contains("move")) return figure_json(request.document(), compilation, options);

  Diagnostics diagnostics;
  ModelBuilder builder(compilation.model, diagnostics);
  for (const Change& change : changes_for(compilation, read_move(member(request.params, "move"))))
    builder.apply(change);
  return figure_json(request.document(),
                     compiler::compile(std::move(builder).finish(), std::move(diagnostics),
                                       {.wants_fixes = false, .cancellation = request.cancellation}),
                     options);
}

Json move(const Request& request) {
  const compiler::Compilation& compilation = request.compilation();
  const std::vector<Change> changes = changes_for(compilation, read_move(member(request.params, "move")));
  return versioned(request.document(), printing::print(compilation.model, changes).edits);
}

Json complete(const Request& request) {
  const compiler::Compilation compilation = request.snapshot.compile(
      {.wants_plan = false,
       .wants_fixes = false,
       .completion = completion::CompletionOptions{.cancellation = request.cancellation},
       .cancellation = request.cancellation});
  if (!compilation.completion)
    refuse_for_errors(request.source(), compilation, "The file cannot be completed.");
  const completion::Completion& completion = *compilation.completion;
  Json result = versioned(request.document(), completion.edits);
  result["added"] = completion.added;
  result["dof"] = completion.dof;
  return result;
}

Json plan(const Request& request) {
  const std::string& format = string_of(member(request.params, "format"));
  if (format != "words" && format != "json")
    throw ProtocolError(ErrorCode::InvalidParams, "the format is 'words' or 'json'");
  const compiler::Compilation& compilation = request.compilation(Extra::Plan);
  if (!compilation.plan) refuse_for_errors(request.source(), compilation, "There is no plan.");
  return object({{"text", format == "words" ? codegen::plan_in_words(*compilation.plan)
                                            : save_plan(*compilation.plan)}});
}

}  // namespace gcs::lsp::preview
