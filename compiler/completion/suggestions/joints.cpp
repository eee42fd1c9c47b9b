#include "compiler/completion/suggestions/joints.h"

#include <map>

#include "compiler/graph/elimination.h"
#include "compiler/graph/mates.h"
#include "compiler/graph/system_builder.h"
#include "compiler/support/disjoint_sets.h"

namespace gcs::completion::inline suggestions {
namespace {

using Pair = std::pair<EntityId, EntityId>;

/// The equations between each two entities, the later first; or between one and the world.
std::map<Pair, std::vector<std::uint32_t>> rows_by_pair(const graph::ConstraintGraph& graph) {
  std::map<Pair, std::vector<std::uint32_t>> rows;
  for (const graph::EquationId id : graph.equations.ids()) {
    auto entities = graph::entities_of(graph, graph.equations[id].mate);
    llvm::erase_if(entities, [&](EntityId entity) { return !graph.model->entities[entity].has_own_pose(); });
    if (!entities.empty())
      rows[{entities.back(), entities.size() > 1 ? entities[0] : EntityId()}].push_back(id.index);
  }
  return rows;
}

bool hold_still(const graph::ConstraintGraph& graph, const numeric::SparseRows& jacobian,
                llvm::ArrayRef<std::uint32_t> rows, EntityId entity) {
  const std::uint32_t first = graph.first_variable[entity].index;
  numeric::SparseRows own{.column_count = static_cast<std::uint32_t>(graph.variables_of(entity).size())};
  if (rows.size() < own.column_count) return false;
  for (const std::uint32_t row : rows) {
    for (std::uint32_t at = jacobian.starts[row]; at < jacobian.starts[row + 1]; ++at) {
      if (jacobian.columns[at] - first >= own.column_count) continue;
      own.columns.push_back(jacobian.columns[at] - first);
      own.values.push_back(jacobian.values[at]);
    }
    own.starts.push_back(own.columns.size());
  }
  return graph::Elimination(own, {}, {}).free_columns().empty();
}

}  // namespace

std::vector<Joint> loose_joints(const Incidence& incidence, const analysis::Analysis& analysis) {
  const Model& model = incidence.model();
  const graph::ConstraintGraph graph =
      graph::build_graph(incidence, *analysis.solved, {.merge_points = false});
  const numeric::SparseRows jacobian =
      graph::jacobian_of(graph, graph::whole_figure(graph), graph.sketched());
  Store<EntityId, bool> loose(model.entities.size());
  for (const analysis::LoosePart& part : analysis.loose_parts) {
    for (const EntityId id : part.entities) loose[id] = model.entities[id].has_own_pose();
  }
  const auto is = [&](EntityId id, EntityKind kind) { return id && model.entities[id].kind == kind; };

  std::vector<Joint> joints;
  DisjointSets keyed(model.entities.size());
  Store<EntityId, bool> jointed(model.entities.size());
  for (const auto& [pair, rows] : rows_by_pair(graph)) {
    auto [held, holder] = pair;
    if (holder && !loose[held]) std::swap(held, holder);
    if (!loose[held] || (is(held, EntityKind::Point) && (!holder || is(holder, EntityKind::Point)))) continue;
    if (!hold_still(graph, jacobian, rows, held)) {
      joints.push_back({held, holder, true});
      jointed[held] = true;
    } else if (is(held, EntityKind::Body) && is(holder, EntityKind::Body)) {
      keyed.join(held.index, holder.index);
    }
  }
  const std::vector<EntityId> base = model.floating ? graph::base_entities(graph) : std::vector<EntityId>();
  const EntityId ground = !base.empty() && is(base[0], EntityKind::Body) ? base[0] : EntityId();
  for (const EntityId id : model.entities.ids()) {
    if (loose[id] && id != ground && (jointed[id] || keyed.find(id.index) == id.index))
      joints.push_back({id, ground});
  }
  return joints;
}

}  // namespace gcs::completion::inline suggestions
