#include "lsp/preview_figure.h"

#include <llvm/ADT/ArrayRef.h>

#include "lsp/preview_annotations.h"
#include "lsp/preview_move.h"
#include "lsp/preview_params.h"
#include "lsp/preview_states.h"
#include "lsp/preview_steps.h"

namespace gcs::lsp {
namespace {

/// The members of the result, which are all there whatever is wrong with the file.
struct Figure {
  std::string problem;
  Box bounds;
  Json::Array entities;
  Json::Array statements;
  Json::Array dimensions;
  Json params = Json::Array();
  Json measures = Json::Array();
  Json::Array steps;
};

Json point_json(Vector2 point) { return Json::Array{point.x, point.y}; }

Json straight_json(Vector2 from, Vector2 to) {
  return Json::object({{"from", point_json(from)}, {"to", point_json(to)}});
}

Json round_json(const ArcStroke& arc) {
  return Json::object({{"center", point_json(arc.center)},
                       {"radius", arc.radius},
                       {"start", to_degrees(arc.start)},
                       {"sweep", to_degrees(arc.sweep)}});
}

Json shape_json(const PageShape& shape) {
  if (shape.is_straight()) return straight_json(shape.start, shape.end);
  return shape.is_round() ? round_json(shape.curve()) : Json::object({{"at", point_json(shape.at)}});
}

Json dimension_json(const PlacedDimension& dimension, const Annotations& page, bool conflict) {
  Json::Array lines;
  for (const LineStroke& line : dimension.marks.lines) {
    lines.push_back(straight_json(page.in_figure(line.from), page.in_figure(line.to)));
    lines.back().add("extension", line.pen == Pen::Extension);
  }
  Json::Array arcs;
  for (ArcStroke arc : dimension.marks.arcs) {
    arc.center = page.in_figure(arc.center);
    arc.radius /= page.scale;
    arcs.push_back(round_json(arc));
    arcs.back().add("extension", arc.pen == Pen::Extension);
  }
  Json::Array arrows;
  for (const Arrow& arrow : dimension.marks.arrows) {
    arrows.push_back(Json::object(
        {{"tip", point_json(page.in_figure(arrow.tip))}, {"angle", to_degrees(heading(arrow.direction))}}));
  }
  Json::Array labels;
  for (const Label& label : dimension.marks.labels) {
    labels.push_back(Json::object({{"text", label.text},
                                   {"at", point_json(page.in_figure(label.center))},
                                   {"angle", to_degrees(heading(label.along))}}));
  }
  return Json::object({{"statement", dimension.statement.index},
                       {"conflict", conflict},
                       {"lines", std::move(lines)},
                       {"arcs", std::move(arcs)},
                       {"arrows", std::move(arrows)},
                       {"labels", std::move(labels)}});
}

void draw(const Document& document, const Compilation& compilation, const Shapes& shapes,
          const Annotations& annotations, Figure& figure) {
  const Model& model = compilation.model;
  const Subjects subjects = subjects_of(model);
  const Store<StatementId, bool> conflicting = conflicting_statements(compilation);
  const Store<EntityId, State> states = states_of(compilation, subjects, conflicting);
  const Store<EntityId, bool> draggable = draggable_points(compilation);
  const Steps steps = compilation.plan ? steps_of(model, *compilation.plan) : Steps();

  figure.bounds = shapes.box;
  Store<EntityId, std::size_t> indices(model.entities.size());
  for (const EntityId id : model.entities.ids()) {
    const PageShape& shape = shapes.of[id];
    if (!is_drawn(shape)) continue;
    indices[id] = figure.entities.size();
    Json& entity = figure.entities.emplace_back(shape_json(shape));
    entity.add("name", shape.name);
    entity.add("kind", name_of(shape.kind));
    entity.add("state", name_of(states[id]));
    entity.add("construction", shape.construction);
    entity.add("draggable", draggable[id]);
    entity.add("range", document.range(model.entities[id].name_range));
    if (!steps.list.empty()) entity.add("step", steps.finishing[id]);
    if (const std::optional<Vector2>& offset = annotations.name_offsets[id])
      entity.add("labelOffset", point_json(*offset));
  }
  const auto listed = [&](llvm::ArrayRef<EntityId> ids) {
    Json::Array list;
    for (const EntityId id : ids) {
      if (is_drawn(shapes.of[id])) list.emplace_back(indices[id]);
    }
    return list;
  };
  for (const StatementId id : model.statements.ids()) {
    figure.statements.push_back(Json::object(
        {{"range", document.range(model.statements[id].range)}, {"entities", listed(subjects[id])}}));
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

Figure figure_of(const Document& document, const Compilation& compilation, const FigureOptions& options) {
  const Model& model = compilation.model;
  if (model.space == 3) return {.problem = "3D figures cannot be solved or drawn yet."};

  Figure figure;
  Sketch sketch = compilation.solved ? *compilation.solved : read_sketch(Incidence(model));
  Store<StatementId, double> values = stated_values(model);
  if (compilation.plan) {
    const Plan& plan = *compilation.plan;
    figure.params = sliders_json(model, sketch.size);
    Runner run(plan);
    for (const auto& [name, value] : options.settings) {
      if (const std::optional<std::size_t> param = plan.find_param(name)) run.set(*param, value);
    }
    if (!run.run()) {
      figure.problem = "With these values, " + run.failure().message + '.';
      return figure;
    }
    sketch = sketch_after(model, std::move(sketch), run);
    for (const PlanDimension& dimension : plan.dimensions)
      values[StatementId(dimension.statement)] = run.value(dimension.value);
    figure.measures = measures_json(model, run, sketch.size);
  }
  const Shapes shapes = shapes_of(model, sketch);
  draw(document, compilation, shapes, annotate(model, shapes, values, options.scale), figure);
  return figure;
}

}  // namespace

Json figure_json(const Document& document, const Compilation& compilation, const FigureOptions& options) {
  Figure figure = figure_of(document, compilation, options);
  Json json = Json::object({{"version", document.version()},
                            {"status", name_of(compilation.status)},
                            {"summary", summary_of(compilation)},
                            {"entities", std::move(figure.entities)},
                            {"statements", std::move(figure.statements)},
                            {"dimensions", std::move(figure.dimensions)},
                            {"params", std::move(figure.params)},
                            {"measures", std::move(figure.measures)},
                            {"steps", std::move(figure.steps)}});
  if (!figure.problem.empty()) json.add("problem", figure.problem);
  if (!figure.bounds.empty())
    json.add("bounds", Json::object({{"low", point_json(figure.bounds.low)},
                                     {"high", point_json(figure.bounds.high)}}));
  return json;
}

}  // namespace gcs::lsp
