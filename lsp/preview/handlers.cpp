#include "lsp/preview/handlers.h"

#include <algorithm>
#include <cmath>

#include <llvm/Support/Path.h>
#include "compiler/codegen/cpp_header.h"
#include "compiler/codegen/plan_words.h"
#include "compiler/drawing/dxf.h"
#include "compiler/drawing/layout.h"
#include "compiler/drawing/svg.h"
#include "compiler/model/builder.h"
#include "lsp/preview/dragging.h"
#include "lsp/preview/figure.h"
#include "lsp/protocol/json.h"
#include "lsp/workspace/places.h"
#include "solver/plan_file.h"

namespace gcs::lsp::preview {
namespace {

FigureOptions read_options(const Json& params) {
  FigureOptions options;
  if (params.contains("scale")) options.scale = positive_of(member(params, "scale"));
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
  if (request.params.contains("move")) {
    const Move move(request, defaults);
    if (options.settings.empty()) {
      options.dragged = &move.sketch();
      return figure_json(request.document(), defaults, options);
    }
    // A drag is made with the file's params, so others are tried on the model that it would leave.
    Diagnostics diagnostics;
    ModelBuilder builder(defaults.model, diagnostics);
    for (const EntityId id : defaults.free) builder.sketch_at(id, move.sketch().geometry[id].at);
    return figure_json(request.document(),
                       compiler::compile(std::move(builder).finish(), std::move(diagnostics),
                                         {.wants_fixes = false, .cancellation = request.cancellation}),
                       options);
  }
  request.snapshot.drag().reset();
  const std::optional<compiler::Compilation> again = compiled_for(request, options);
  return figure_json(request.document(), again ? *again : defaults, options);
}

Json move(const Request& request) {
  return versioned(request.document(), Move(request, request.compilation(Extra::Plan)).edits());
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

Json exported(const Request& request) {
  const std::string& format = string_of(member(request.params, "format"));
  if (format != "svg" && format != "dxf" && format != "cpp")
    throw ProtocolError(ErrorCode::InvalidParams, "the format is 'svg', 'dxf' or 'cpp'");
  const compiler::Compilation& compilation = request.compilation(Extra::Plan);
  if (!compilation.plan) refuse_for_errors(request.source(), compilation, "There is nothing to export.");
  const Plan& plan = *compilation.plan;
  const llvm::StringRef name = llvm::sys::path::stem(plan.source_name);
  if (format == "cpp") {
    const auto step =
        std::ranges::find_if(plan.steps, [](const Step& each) { return each.system.has_value(); });
    if (step != plan.steps.end())
      throw ProtocolError(ErrorCode::RequestFailed,
                          "A C++ header needs explicit steps, but the step that builds " + step->builds +
                              " is " + std::string(name_of(step->step_class)) + '.');
    return object({{"text", codegen::to_cpp_header(plan, name)}, {"leftOut", Json::array()}});
  }
  Runner run(plan);
  if (!run.run())
    throw ProtocolError(ErrorCode::RequestFailed,
                        "There is nothing to export: " + run.failure().message + '.');
  if (format == "svg")
    return object(
        {{"text", drawing::to_svg(drawing::lay_out(plan, run, read_options(request.params).viewpoint), name)},
         {"leftOut", Json::array()}});
  const drawing::Dxf dxf = drawing::to_dxf(plan, run);
  return object({{"text", dxf.text}, {"leftOut", dxf.left_out}});
}

}  // namespace gcs::lsp::preview
