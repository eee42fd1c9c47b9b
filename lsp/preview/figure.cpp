#include "lsp/preview/figure.h"

#include <llvm/ADT/ArrayRef.h>

#include <algorithm>
#include "compiler/drawing/scene_view.h"
#include "compiler/model/instances.h"
#include "compiler/support/numbers.h"
#include "lsp/preview/dragging.h"
#include "lsp/preview/geometry_json.h"
#include "lsp/preview/guides.h"
#include "lsp/preview/markers.h"
#include "lsp/preview/sliders.h"
#include "lsp/preview/states.h"
#include "lsp/preview/steps.h"
#include "lsp/preview/values.h"

namespace gcs::lsp::preview {
namespace {

/// If the params allow no figure, it has only the problem.
struct Picture {
  std::string problem;
  std::vector<Reading> measures;
  std::vector<DrawnEntity> entities;
  Box bounds;
  Vec3 pivot;
  Annotations annotations;
  std::vector<Marker> markers;
  Subjects subjects;
  Steps steps;
};

Store<StatementId, double> stated_values(const Model& model) {
  Store<StatementId, double> values(model.statements.size());
  for (const Constraint& constraint : model.constraints) {
    const Dimensioning dimensioning = as_dimensioning(model, constraint);
    if (dimensioning && dimensioning.value)
      values[constraint.statement] = model.exprs[dimensioning.value].value;
  }
  for (const Entity& entity : model.entities) {
    if (entity.is(kCircle) && entity.placement.exact)
      values[entity.statement] = 2 * model.exprs[entity.placement.radius].value;
  }
  return values;
}

Picture figure_of(const compiler::Compilation& compilation, const FigureOptions& options) {
  const Model& model = compilation.model;
  Picture figure;
  Sketch sketch = compilation.solved ? *compilation.solved : read_sketch(Incidence(model));
  Store<StatementId, double> values = stated_values(model);
  if (options.dragged != nullptr) {
    sketch = *options.dragged;
  } else if (options.solution != nullptr) {
    sketch = options.solution->sketch;
    figure.measures = measures_of(model, options.solution->measures, sketch.size);
  } else if (compilation.plan) {
    const Plan& plan = *compilation.plan;
    std::optional<Runner> own;
    Runner& run = options.follower != nullptr ? *options.follower : own.emplace(plan);
    set_params(plan, options, run);
    if (!(own ? run.run() : run.follow())) {
      figure.problem = "With these values, " + run.failure().message + '.';
      return figure;
    }
    for (const PlanDimension& dimension : plan.dimensions)
      values[StatementId(dimension.statement)] = run.value(dimension.value);
    figure.measures = measures_of(model, measured_by(model, run), sketch.size);
    figure.steps = steps_of(model, plan);
    sketch = sketch_after(model, std::move(sketch), run);
    add_guides(model, plan, sketch, figure.steps);
  }
  const auto error =
      std::ranges::find(compilation.diagnostics, Severity::Error,
                        [](const Diagnostic& diagnostic) { return severity_of(diagnostic.code); });
  // Sliders need a plan for the defaults, so it is their values that are at fault.
  if (!options.sliders.empty() && !options.settings.empty() && error != compilation.diagnostics.end())
    return {.problem = "With these values, " + error->message + '.'};
  figure.subjects = subjects_of(model);
  if (model.space == 3) {
    drawing::Scene scene = scene_of(model, sketch);
    figure.annotations = annotate(model, scene, options.viewpoint, values, options.scale);
    figure.bounds = drawing::box_of(scene, options.viewpoint);
    figure.pivot = scene.center;
    figure.entities = std::move(scene.entities);
  } else {
    drawing::FlatFigure flat = flat_figure_of(model, sketch);
    figure.annotations = annotate(model, flat, values, options.scale);
    if (options.scale) figure.markers = markers_of(model, flat);
    figure.bounds = flat.box;
    figure.entities = std::move(flat.entities);
  }
  return figure;
}

void write_reading(JsonWriter& out, const Reading& reading) {
  out.key("name").string(reading.name);
  write(out, "value", reading.value);
  out.key("unit").string(reading.unit);
}

/// The arrays, which are all there whatever is wrong with the file.
void write_lists(JsonWriter& out, const Document& document, const compiler::Compilation& compilation,
                 const Picture& figure, std::span<const Slider> sliders) {
  const Model& model = compilation.model;
  const Store<StatementId, bool> conflicting = conflicting_statements(compilation);
  const Store<EntityId, State> states = states_of(compilation, figure.subjects, conflicting);
  const Store<EntityId, bool> draggable = draggable_entities(compilation);
  const auto values = written_values(model);
  std::vector<EntityId> drawn;
  Store<EntityId, std::optional<std::int64_t>> indices(model.entities.size());
  for (std::size_t i = 0; i < figure.entities.size(); ++i) {
    if (!figure.entities[i].is_drawn()) continue;
    indices[EntityId(i)] = std::ssize(drawn);
    drawn.emplace_back(i);
  }
  const auto write_indices = [&](llvm::ArrayRef<EntityId> ids) {
    out.key("entities").begin_array();
    for (const EntityId id : ids) {
      if (indices[id]) out.integer(*indices[id]);
    }
    out.end_array();
  };

  out.key("entities").objects(drawn, [&](EntityId id) {
    const DrawnEntity& entity = figure.entities[id.index];
    model.space == 2 ? write_flat(out, entity) : write_spatial(out, entity);
    out.key("name").string(entity.name);
    out.key("state").string(name_of(states[id]));
    out.key("construction").boolean(entity.construction);
    out.key("draggable").boolean(draggable[id]);
    document.write_range(out.key("range"), in_main_file(model, model.entities[id].origin).range);
    if (!figure.steps.list.empty()) out.key("step").integer(figure.steps.finishing[id]);
    if (const auto& offset = figure.annotations.name_offsets[id]) write(out, "labelOffset", *offset);
  });
  out.key("statements").objects(figure.subjects.ids(), [&](StatementId id) {
    document.write_range(out.key("range"), in_main_file(model, model.origin(id)).range);
    write_indices(figure.subjects[id]);
  });
  out.key("dimensions").objects(figure.annotations.dimensions, [&](const PlacedDimension& dimension) {
    out.key("statement").integer(dimension.statement.index);
    out.key("conflict").boolean(conflicting[dimension.statement]);
    if (const std::optional<WrittenValue>& value = values[dimension.statement])
      out.key("value").string(value->is_halved
                                  ? text_within(2 * model.exprs[value->expr].value, 1e-12)
                                  : std::string(document.source().text(model.exprs[value->expr].range)));
    write_marks(out, dimension.marks, figure.annotations);
  });
  out.key("markers").objects(figure.markers, [&](const Marker& marker) {
    out.key("statement").integer(marker.statement.index);
    out.key("relation").string(marker.relation);
    out.key("conflict").boolean(conflicting[marker.statement]);
    write(out, "at", marker.at);
    write(out, "offset", marker.offset);
  });
  out.key("params").objects(sliders, [&](const Slider& slider) {
    write_reading(out, slider.param);
    write(out, "min", slider.travel.min);
    write(out, "max", slider.travel.max);
    write(out, "step", slider.travel.step);
  });
  out.key("counts").begin_array();
  for (const Slider& slider : sliders) {
    if (slider.is_count) out.string(slider.param.name);
  }
  out.end_array();
  out.key("measures").objects(figure.measures, [&](const Reading& measure) { write_reading(out, measure); });
  out.key("steps").objects(figure.steps.list, [&](const ShownStep& step) {
    out.key("text").string(step.text);
    write_indices(step.entities);
    write_guides(out, step);
  });
}

}  // namespace

void set_params(const Plan& plan, const FigureOptions& options, Runner& runner) {
  for (std::size_t param = 0; param < plan.params.size(); ++param) runner.reset(param);
  for (const auto& [name, value] : options.settings) {
    if (const std::optional<std::size_t> param = plan.find_param(name)) runner.set(*param, value);
  }
}

void write_bounds(JsonWriter& out, const Box& bounds) {
  if (bounds.empty()) return;
  out.key("bounds").begin_object();
  write(out, "low", bounds.low);
  write(out, "high", bounds.high);
  out.end_object();
}

std::string figure_json(const Document& document, const compiler::Compilation& compilation,
                        const FigureOptions& options) {
  const Picture figure = figure_of(compilation, options);
  JsonWriter out;
  out.begin_object();
  out.key("version").integer(document.version());
  out.key("status").string(name_of(compilation.status));
  out.key("summary").string(compiler::summary_of(compilation));
  write_lists(out, document, compilation, figure, options.sliders);
  if (!figure.problem.empty()) out.key("problem").string(figure.problem);
  if (compilation.model.space == 3) {
    out.key("view").begin_object();
    write(out, "azimuth", options.viewpoint.azimuth);
    write(out, "elevation", options.viewpoint.elevation);
    out.end_object();
    write(out, "pivot", figure.pivot);
  }
  write_bounds(out, figure.bounds);
  out.end_object();
  return std::move(out).finish();
}

}  // namespace gcs::lsp::preview
