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
#include "lsp/preview/geometry_json.h"
#include "lsp/preview/motion.h"
#include "lsp/preview/solutions.h"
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
  if (request.params.contains("solution")) {
    const std::shared_ptr<const Solution> solution = chosen_solution(request);
    options.solution = solution.get();
    options.settings.clear();
    return figure_json(request.document(), defaults, options);
  }
  const std::optional<compiler::Compilation> again = compiled_for(request, options);
  const compiler::Compilation& shown = again ? *again : defaults;
  const bool follows = member(request.params, "follow") == true && shown.plan;
  std::optional<Runner>& kept = request.snapshot.follower();
  if (!follows || again) kept.reset();
  std::optional<Runner> own;
  if (follows) {
    std::optional<Runner>& follower = again ? own : kept;
    options.follower = follower ? &*follower : &follower.emplace(*shown.plan);
  }
  return figure_json(request.document(), shown, options);
}

std::string motion(const Request& request) {
  const FigureOptions options = read_options(request.params);
  const compiler::Compilation& defaults = request.compilation(Extra::Plan);
  const std::optional<compiler::Compilation> again = compiled_for(request, options);
  const compiler::Compilation& shown = again ? *again : defaults;
  if (!shown.plan) refuse_for_errors(request.source(), shown, "There is nothing to play.");
  const std::string& name = string_of(member(request.params, "param"));
  const std::vector<Slider> sliders =
      sliders_of(defaults.model, defaults.solved->size, request.snapshot.ranges(request.cancellation));
  const auto played =
      std::ranges::find(sliders, name, [](const Slider& slider) { return slider.param.name; });
  if (played == sliders.end() || played->is_count || !shown.plan->find_param(name))
    throw ProtocolError(ErrorCode::RequestFailed, "'" + name + "' is no param that can be played.");
  const Model& model = shown.model;
  const std::vector<EntityId> traced = entities_of(model, member(request.params, "points"));
  for (const EntityId id : traced) {
    const Entity& entity = model.entities[id];
    if (entity.kind != EntityKind::Point && entity.kind != EntityKind::Frame &&
        entity.kind != EntityKind::Body)
      throw ProtocolError(ErrorCode::RequestFailed, "'" + entity.name + "' is not a point, and has no path.");
  }
  const Motion found = motion_of(shown, options, *played, traced, request.cancellation);

  JsonWriter out;
  out.begin_object();
  out.key("version").integer(request.document().version());
  write(out, "min", found.min);
  write(out, "max", found.max);
  out.key("round").boolean(found.goes_round);
  out.key("repeats").boolean(found.repeats);
  out.key("paths").array(found.paths, [&](const std::vector<Vec3>& path) {
    out.array(path, [&](const Vec3& place) {
      out.begin_array();
      for (int axis = 0; axis < model.space; ++axis) out.number(place[axis] + 0.0);
      out.end_array();
    });
  });
  write_bounds(out, found.bounds);
  out.end_object();
  return std::move(out).finish();
}

Json solutions(const Request& request) {
  const std::shared_ptr<const SolutionList> list = list_solutions(request);
  return object({{"version", request.document().version()},
                 {"count", list->solutions.size()},
                 {"complete", list->complete}});
}

Json adopt(const Request& request) {
  // Solutions are numbered anew by each edit.
  if (integer_of(member(request.params, "version")) != request.document().version())
    throw ProtocolError(ErrorCode::ContentModified, "the text has changed");
  const std::shared_ptr<const Solution> solution = chosen_solution(request);
  if (!solution) throw ProtocolError(ErrorCode::RequestFailed, "List the solutions first.");
  const std::optional<std::vector<Edit>> edits = adoption_of(request, solution->sketch);
  if (!edits)
    throw ProtocolError(
        ErrorCode::RequestFailed,
        "No change of the file's own 'near's gives this solution. One that stands in a loop or a "
        "shape, or counts 'from' a point, must be changed in the text.");
  return versioned(request.document(), *edits);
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
