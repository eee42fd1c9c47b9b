#include "compiler/graph/primitives.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

#include "compiler/graph/mates.h"
#include "compiler/graph/rigid_motions.h"

namespace gcs::graph {
namespace {

constexpr int kLineWeight = 2;
/// Stands for the world until it has a vertex, which is the last.
constexpr Vertex kWorld = UINT32_MAX;

class PrimitivesBuilder {
 public:
  explicit PrimitivesBuilder(const ConstraintGraph& graph) : graph_(graph) {}

  Primitives build(const Block& block);

 private:
  Vertex add_vertex(const Primitives::Primitive& primitive, int weight);
  Vertex vertex_of(EntityId entity);
  Vertex vertex_of(RayId ray);
  void add_edge(Vertices vertices, int weight, llvm::ArrayRef<EquationId> equations = {});
  Vertices vertices_of(EquationId id);
  void add_statement(llvm::ArrayRef<EquationId> equations);
  void add_world(const Block& block);

  const ConstraintGraph& graph_;
  Primitives result_;
  llvm::DenseMap<std::uint32_t, Vertex> entities_;
  llvm::DenseMap<std::uint32_t, Vertex> lines_;
};

Vertex PrimitivesBuilder::add_vertex(const Primitives::Primitive& primitive, int weight) {
  result_.primitives.push_back(primitive);
  result_.graph.weights.push_back(weight);
  return static_cast<Vertex>(result_.primitives.size() - 1);
}

Vertex PrimitivesBuilder::vertex_of(EntityId entity) {
  const auto [found, added] = entities_.try_emplace(entity.index);
  if (!added) return found->second;
  // Only a built-in point has no variables.
  const auto weight = static_cast<int>(graph_.variables_of(entity).size());
  return found->second = add_vertex({.entity = entity}, weight == 0 ? 2 : weight);
}

Vertex PrimitivesBuilder::vertex_of(RayId ray) {
  const RayRecord& record = graph_.rays[ray];
  if (record.is_axis()) return kWorld;
  if (!record.is_span()) return vertex_of(graph_.variables[record.direction].entity);
  if (const auto found = lines_.find(ray.index); found != lines_.end()) return found->second;
  const Vertex line = lines_[ray.index] = add_vertex({.line = ray}, kLineWeight);
  for (const EntityId end : {record.from, record.to}) add_edge({line, vertex_of(end)}, 1);
  return line;
}

void PrimitivesBuilder::add_edge(Vertices vertices, int weight, llvm::ArrayRef<EquationId> equations) {
  // The equation of an arc whose ends coincide is about nothing.
  if (vertices.empty()) return;
  sort_unique(vertices);
  result_.graph.edges.push_back({std::move(vertices), weight});
  result_.equations.emplace_back(equations.begin(), equations.end());
}

// An offset from a line is measured from one of its ends, which could be any other of its points.
Vertices PrimitivesBuilder::vertices_of(EquationId id) {
  const Equation& equation = graph_.equations[id];
  if (equation.is_turn) return {vertex_of(equation.from.id), vertex_of(equation.to.id)};
  Vertices vertices;
  if (equation.mate) {
    for (const EntityId entity : entities_of(graph_, equation.mate)) vertices.push_back(vertex_of(entity));
    return vertices;
  }
  llvm::SmallVector<EntityId, 4> points;
  llvm::SmallVector<EntityId, 4> ends;
  for (const Slot slot : graph_.leaves_of(equation.value)) {
    if (const VariableId variable = graph_.variable_at(slot)) {
      points.push_back(graph_.variables[variable].entity);
      continue;
    }
    const Quantity quantity = graph_.quantities.lookup(slot);
    const RayRecord& ray = graph_.rays[quantity.ray.id];
    if (quantity.kind == Quantity::Kind::Length) {
      vertices.append({vertex_of(ray.from), vertex_of(ray.to)});
      continue;
    }
    vertices.push_back(vertex_of(quantity.ray.id));
    if (quantity.kind == Quantity::Kind::Turn) vertices.push_back(vertex_of(quantity.to.id));
    ends.append({ray.from, ray.to});
  }
  for (const EntityId point : points) {
    if (!llvm::is_contained(ends, point)) vertices.push_back(vertex_of(point));
  }
  return vertices;
}

// The x and the y of a midpoint are rigid only together.
void PrimitivesBuilder::add_statement(llvm::ArrayRef<EquationId> equations) {
  Vertices vertices;
  for (const EquationId id : equations) vertices.append(vertices_of(id));
  if (graph_.equations[equations[0]].cluster == 0 && !is_invariant(graph_, equations))
    vertices.push_back(kWorld);
  add_edge(std::move(vertices), static_cast<int>(equations.size()), equations);
}

void PrimitivesBuilder::add_world(const Block& block) {
  llvm::DenseMap<std::uint32_t, int> unknown;
  for (const VariableId id : block.variables) ++unknown[graph_.variables[id].entity.index];
  Vertices ground;
  int ground_weight = 0;
  for (Vertex vertex = 0; vertex < result_.primitives.size(); ++vertex) {
    Primitives::Primitive& primitive = result_.primitives[vertex];
    const int weight = result_.graph.weights[vertex];
    const int known = primitive.entity ? weight - unknown.lookup(primitive.entity.index) : 0;
    primitive.known = known == weight;
    if (primitive.known) {
      ground.push_back(vertex);
      ground_weight += weight;
    } else if (known > 0) {
      add_edge({vertex, kWorld}, known);
    }
  }
  if (!ground.empty()) {
    ground.push_back(kWorld);
    add_edge(std::move(ground), ground_weight);
  }
  for (WeightedGraph::Edge& edge : result_.graph.edges) {
    if (edge.vertices.back() != kWorld) continue;
    if (!result_.world) result_.world = add_vertex({.known = true}, result_.graph.rigid_freedom);
    edge.vertices.back() = *result_.world;
  }
}

Primitives PrimitivesBuilder::build(const Block& block) {
  result_.graph.rigid_freedom = graph_.rigid_freedom();
  for (const VariableId id : block.variables) vertex_of(graph_.variables[id].entity);
  llvm::MapVector<std::pair<std::uint32_t, std::uint32_t>, llvm::SmallVector<EquationId, 2>> statements;
  for (const EquationId id : block.equations) {
    const Equation& equation = graph_.equations[id];
    statements[{equation.cluster, equation.statement.index}].push_back(id);
  }
  for (const auto& [statement, equations] : statements) add_statement(equations);
  add_world(block);

  result_.graph.fixes = [&graph = graph_, primitives = result_.primitives](llvm::ArrayRef<Vertex> vertices) {
    llvm::SmallVector<EntityId, 4> entities;
    llvm::SmallVector<RayId, 4> lines;
    for (const Vertex vertex : vertices) {
      const Primitives::Primitive& primitive = primitives[vertex];
      if (!primitive.entity && !primitive.line) return true;
      primitive.entity ? entities.push_back(primitive.entity) : lines.push_back(primitive.line);
    }
    return stops_rigid_motions(graph, entities, lines);
  };
  return std::move(result_);
}

}  // namespace

Primitives primitives_of(const ConstraintGraph& graph, const Block& block) {
  return PrimitivesBuilder(graph).build(block);
}

Primitives with_ground_apart(Primitives primitives) {
  std::vector<WeightedGraph::Edge>& edges = primitives.graph.edges;
  const auto is_known = [&](Vertex vertex) { return primitives.primitives[vertex].known; };
  if (edges.empty() || !primitives.equations.back().empty() || !llvm::all_of(edges.back().vertices, is_known))
    return primitives;
  const Vertices ground = std::move(edges.back().vertices);
  edges.pop_back();
  for (const Vertex vertex : llvm::makeArrayRef(ground).drop_back())
    edges.push_back({{vertex, ground.back()}, primitives.graph.weights[vertex]});
  primitives.equations.resize(edges.size());
  return primitives;
}

}  // namespace gcs::graph
