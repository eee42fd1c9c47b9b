#include "lsp/preview/figure.h"

#include <llvm/ADT/ArrayRef.h>

#include "compiler/drawing/scene_outline.h"
#include "lsp/preview/dragging.h"
#include "lsp/preview/geometry_json.h"
#include "lsp/preview/sliders.h"
#include "lsp/preview/states.h"
#include "lsp/preview/steps.h"

namespace gcs::lsp::preview {
namespace {

/// The members of the result, which are all there whatever is wrong with the file.
struct Figure {
  std::string problem;
  drawing::Box bounds;
  Vec3 pivot;
  Json::Array entities;
  Json::Array statements;
  Json::Array dimensions;
  Json params = Json::Array();
  Json measures = Json::Array();
  Json::Array steps;
};

void draw(const Document& document, const compiler::Compilation& compilation,
          std::span<const drawing::DrawnEntity> shapes, const Annotations& annotations, Figure& figure) {
  const Model& model = compilation.model;
  const Subjects subjects = subjects_of(model);
  const Store<StatementId, bool> conflicting = conflicting_statements(compilation);
  const Store<EntityId, State> states = states_of(compilation, subjects, conflicting);
  const Store<EntityId, bool> draggable = draggable_points(compilation);
  const Steps steps = compilation.plan ? steps_of(model, *compilation.plan) : Steps();

  Store<EntityId, std::optional<std::size_t>> indices;
  for (const drawing::DrawnEntity& shape : shapes) {
    const EntityId id = indices.add(std::nullopt);
    Json geometry = model.space == 2 ? flat_json(shape) : spatial_json(shape);
    if (geometry.is_null()) continue;
    indices[id] = figure.entities.size();
    Json& entity = figure.entities.emplace_back(std::move(geometry));
    entity.add("name", shape.name);
    entity.add("state", name_of(states[id]));
    entity.add("construction", shape.construction);
    entity.add("draggable", draggable[id]);
    entity.add("range", document.range(model.entities[id].origin.range));
    if (!steps.list.empty()) entity.add("step", steps.finishing[id]);
    if (const std::optional<drawing::Vec2>& offset = annotations.name_offsets[id])
      entity.add("labelOffset", point_json(*offset));
  }
  const auto listed = [&](llvm::ArrayRef<EntityId> ids) {
    Json::Array list;
    for (const EntityId id : ids) {
      if (indices[id]) list.emplace_back(*indices[id]);
    }
    return list;
  };
  for (const StatementId id : model.statements.ids()) {
    figure.statements.push_back(Json::object(
        {{"range", document.range(model.origin(id).range)}, {"entities", listed(subjects[id])}}));
  }
  for (const ShownStep& step : steps.list)
    figure.steps.push_back(Json::object({{"text", step.text}, {"entities", listed(step.entities)}}));
  for (const PlacedDimension& dimension : annotations.dimensions)
    figure.dimensions.push_back(dimension_json(dimension, annotations, conflicting[dimension.statement]));
}

Store<StatementId, double> stated_values(const Model& model) {
  Store<StatementId, double> values(model.statements.size());
  for (const Constraint& constraint : model.constraints) {
    const Dimensioning dimensioning = as_dimensioning(model, constraint);
    if (dimensioning && dimensioning.value)
      values[constraint.statement] = model.exprs[dimensioning.value].value;
  }
  return values;
}

Figure figure_of(const Document& document, const compiler::Compilation& compilation,
                 const FigureOptions& options) {
  const Model& model = compilation.model;
  Figure figure;
  Sketch sketch = compilation.solved ? *compilation.solved : read_sketch(Incidence(model));
  Store<StatementId, double> values = stated_values(model);
  if (compilation.plan) {
    const Plan& plan = *compilation.plan;
    figure.params = sliders_json(model, sketch.size, options.ranges);
    Runner run(plan);
    for (const auto& [name, value] : options.settings) {
      if (const std::optional<std::size_t> param = plan.find_param(name)) run.set(*param, value);
    }
    if (!run.run()) {
      figure.problem = "With these values, " + run.failure().message + '.';
      return figure;
    }
    for (const PlanDimension& dimension : plan.dimensions)
      values[StatementId(dimension.statement)] = run.value(dimension.value);
    figure.measures = measures_json(model, run, sketch.size);
    sketch = sketch_after(model, std::move(sketch), run);
  }
  if (model.space == 3) {
    const drawing::Scene scene = scene_of(model, sketch);
    figure.bounds = drawing::box_of(scene, options.viewpoint);
    figure.pivot = scene.center;
    draw(document, compilation, scene.entities,
         annotate(model, scene, options.viewpoint, values, options.scale), figure);
    return figure;
  }
  const drawing::FlatFigure flat = flat_figure_of(model, sketch);
  figure.bounds = flat.box;
  draw(document, compilation, flat.entities, annotate(model, flat, values, options.scale), figure);
  return figure;
}

}  // namespace

Json figure_json(const Document& document, const compiler::Compilation& compilation,
                 const FigureOptions& options) {
  Figure figure = figure_of(document, compilation, options);
  Json json = Json::object({{"version", document.version()},
                            {"status", name_of(compilation.status)},
                            {"summary", compiler::summary_of(compilation)},
                            {"entities", std::move(figure.entities)},
                            {"statements", std::move(figure.statements)},
                            {"dimensions", std::move(figure.dimensions)},
                            {"params", std::move(figure.params)},
                            {"measures", std::move(figure.measures)},
                            {"steps", std::move(figure.steps)}});
  if (!figure.problem.empty()) json.add("problem", figure.problem);
  if (compilation.model.space == 3) {
    json.add("view", Json::object({{"azimuth", options.viewpoint.azimuth},
                                   {"elevation", options.viewpoint.elevation}}));
    json.add("pivot", point_json(figure.pivot));
  }
  if (!figure.bounds.empty())
    json.add("bounds", Json::object({{"low", point_json(figure.bounds.low)},
                                     {"high", point_json(figure.bounds.high)}}));
  return json;
}

}  // namespace gcs::lsp::preview
