#include "compiler/completion/joins.h"

#include "compiler/decomposition/completions.h"
#include "compiler/graph/primitives.h"

namespace gcs::completion {

std::optional<Suggestions> suggest_joins(const Figure& figure, planning::Method method, EntityPairs& tried) {
  const graph::ConstraintGraph graph = graph::build_graph(figure.incidence(), figure.solved());
  const graph::Primitives primitives = graph::primitives_of(graph, graph::whole_figure(graph));
  const auto names = mapped(primitives.primitives, [&](const graph::Primitives::Primitive& primitive) {
    return primitive.line
               ? figure.edge_between(graph.rays[primitive.line].from, graph.rays[primitive.line].to)
               : primitive.entity;
  });
  const decomposition::JoinRules rules{
      .is_line =
          [&](graph::Vertex vertex) {
            return figure.model().space == 2 &&
                   (primitives.primitives[vertex].line ||
                    (names[vertex] && figure.entity(names[vertex]).is(kStraight)));
          },
      .is_named = [&](graph::Vertex vertex) { return names[vertex] || vertex == primitives.world; },
      .may_join = [&](graph::Vertex a,
                      graph::Vertex b) { return !tried.contains(std::minmax(names[a], names[b])); }};
  const std::optional<decomposition::Joins> joins =
      method == planning::Method::Tree    ? decomposition::complete_by_tree(primitives.graph)
      : method == planning::Method::DTree ? decomposition::complete_by_dtree(primitives.graph, rules)
                                          : decomposition::complete_by_reduction(primitives.graph, rules);
  if (!joins) return std::nullopt;
  std::vector<std::pair<EntityId, EntityId>> pairs;
  for (const auto& [first, second, weight] : *joins) {
    // The world is the last vertex.
    if (rules.is_named(first) && rules.is_named(second)) pairs.emplace_back(names[first], names[second]);
  }
  for (const auto& [a, b] : pairs) tried.insert(std::minmax(a, b));
  return suggest_between(figure, pairs);
}

Decomposable tree_decomposable(const Incidence& incidence, const Sketch& solved) {
  if (incidence.model().space == 3) return Decomposable::Unknown;
  const graph::ConstraintGraph graph = graph::build_graph(incidence, solved);
  const graph::Primitives primitives = graph::primitives_of(graph, graph::whole_figure(graph));
  if (decomposition::complete_by_tree(primitives.graph)) return Decomposable::Yes;
  const auto is_point = [&](const graph::Primitives::Primitive& primitive) {
    return primitive.entity && incidence.model().entities[primitive.entity].is(kPoint);
  };
  const auto is_bar = [](const graph::WeightedGraph::Edge& edge) {
    return edge.vertices.size() == 2 && edge.weight == 1;
  };
  return llvm::all_of(primitives.primitives, is_point) && llvm::all_of(primitives.graph.edges, is_bar)
             ? Decomposable::No
             : Decomposable::Unknown;
}

}  // namespace gcs::completion
