#include "compiler/dragging/moving_part.h"

#include <algorithm>
#include <cmath>

namespace gcs::dragging {
namespace {

using graph::ConstraintGraph;

/// No segment or radius is dragged below this fraction of the figure, or of itself if that is less.
constexpr double kOfFigure = 0.005;
constexpr double kOfItself = 0.1;

/// A body that is not loose, or else as many such points, far apart, as stop a rigid figure.
std::vector<EntityId> base_of(const ConstraintGraph& graph, llvm::ArrayRef<EntityId> loose) {
  const Model& model = *graph.model;
  Store<EntityId, bool> is_loose(model.entities.size());
  for (const EntityId id : loose) is_loose[id] = true;
  std::vector<EntityId> still;
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (is_loose[id] || entity.body || !graph.first_variable[id]) continue;
    if (entity.kind == EntityKind::Body) return {id};
    if (entity.is(kPoint)) still.push_back(id);
  }
  if (still.empty()) return still;
  const auto way = [&](EntityId id) { return value_of(graph.place(id)) - value_of(graph.place(still[0])); };
  std::vector base{still[0], std::ranges::max(still, {}, [&](EntityId id) { return norm(way(id)); })};
  if (graph.in_space())
    base.push_back(
        std::ranges::max(still, {}, [&](EntityId id) { return norm(cross(way(id), way(base[1]))); }));
  return base;
}

graph::Block block_of(const ConstraintGraph& graph, llvm::ArrayRef<EntityId> loose,
                      std::span<const Pull> pulls) {
  graph::Block whole = graph::whole_figure(graph);
  for (const EntityId id : graph.model->floating ? base_of(graph, loose) : std::vector<EntityId>()) {
    for (const graph::VariableId variable : graph.variables_of(id)) std::erase(whole.variables, variable);
  }
  Store<graph::VariableId, bool> pulled(graph.variables.size());
  for (const Pull& pull : pulls) {
    for (const graph::VariableId id : graph.variables_of(pull.length)) pulled[id] = true;
  }
  graph::Block block;
  for (const graph::Block& part : graph::split_into_components(graph, whole, graph::Grain::Entities)) {
    if (llvm::none_of(part.variables, [&](graph::VariableId id) -> bool { return pulled[id]; })) continue;
    llvm::append_range(block.variables, part.variables);
    llvm::append_range(block.equations, part.equations);
  }
  return block;
}

}  // namespace

MovingPart moving_part(ConstraintGraph& graph, llvm::ArrayRef<EntityId> loose, std::span<const Pull> pulls) {
  MovingPart part{block_of(graph, loose, pulls)};
  Store<graph::VariableId, bool> moving(graph.variables.size());
  for (const graph::VariableId id : part.block.variables) moving[id] = true;
  const auto moves = [&](Term term) {
    return llvm::any_of(graph.variables_of(term), [&](graph::VariableId id) -> bool { return moving[id]; });
  };
  const auto keep_open = [&](Term length) {
    if (length.value() > 0 && moves(length))
      part.barriers.push_back({length, std::min(kOfFigure * graph.sketch.size, kOfItself * length.value())});
  };
  for (const graph::RayRecord& ray : graph.rays) {
    if (!ray.is_span()) continue;
    const TermVec3 way{ray.way.x, ray.way.y, graph.formulas->constant(0)};
    if (norm(value_of(way)) > 1e-9 * graph.sketch.size && (moves(way.x) || moves(way.y)))
      part.spans.push_back(way);
  }
  for (const auto& [ends, at] : graph.arms()) keep_open(norm(at[1] - at[0]));
  for (const graph::VariableId id : part.block.variables) {
    if (graph.variables[id].kind == graph::Variable::Kind::Radius) keep_open(graph.variables[id].term);
  }
  for (const graph::Guard& guard : graph.guards) {
    if (guard.of_measure && !guard.limit) continue;
    if (guard.kind == CheckKind::Positive || guard.kind == CheckKind::SameSense) keep_open(guard.term);
    if (guard.kind == CheckKind::NotNegative && moves(guard.term))
      part.barriers.push_back({guard.term, std::min(guard.term.value(), 0.0) - (1e-11 * graph.sketch.size)});
  }
  return part;
}

}  // namespace gcs::dragging
