#include "compiler/planning/spatial/assembly.h"

#include "compiler/graph/mates.h"
#include "compiler/graph/rigid_motions.h"
#include "compiler/planning/spatial/gauge.h"
#include "compiler/planning/spatial/sequence.h"
#include "compiler/support/sort_unique.h"

namespace gcs::planning::spatial {
namespace {

/// What is still to be joined.
struct Parts {
  std::vector<graph::EquationId> equations;
  std::vector<Piece> pieces;
  bool grounded = false;

  void absorb(Parts other) {
    if (other.equations.size() > equations.size()) std::swap(equations, other.equations);
    llvm::append_range(equations, other.equations);
    std::ranges::move(other.pieces, std::back_inserter(pieces));
    grounded |= other.grounded;
  }
};

class Assembly {
 public:
  Assembly(Construction& construction, const graph::Primitives& primitives, int depth)
      : construction_(construction), graph_(construction.graph), primitives_(primitives), depth_(depth) {}

  /// Leaves one piece in `parts`; or else, and then returns false, everything as it was.
  bool join(Parts& parts, const decomposition::Cluster& cluster, bool is_root);
  bool solve(Layout& layout, graph::Block block, std::vector<Piece>& pieces);

 private:
  /// The largest child that has all of the base keeps its frame, so that nothing is moved more than a few
  /// times.
  std::optional<Piece> take_frame(Parts& parts, llvm::ArrayRef<EntityId> base) const;

  Construction& construction_;
  graph::ConstraintGraph& graph_;
  const graph::Primitives& primitives_;
  int depth_;
};

bool Assembly::solve(Layout& layout, graph::Block block, std::vector<Piece>& pieces) {
  std::ranges::sort(block.equations);
  const std::uint32_t outer_scope = std::exchange(construction_.scope, ++construction_.scope_count);
  const bool finished = Sequence(construction_, layout, std::move(block), pieces,
                                 {.method = Method::Sequence, .depth = depth_ + 1})
                            .finish();
  construction_.scope = outer_scope;
  return finished && !construction_.has_failed();
}

std::optional<Piece> Assembly::take_frame(Parts& parts, llvm::ArrayRef<EntityId> base) const {
  const auto fitness = [&](const Piece& piece) {
    const auto has = [&](EntityId id) { return piece.layout.has(graph_.space.own[id].place); };
    return std::ranges::all_of(base, has) ? piece.layout.own().size() : 0;
  };
  const auto best = std::ranges::max_element(parts.pieces, {}, fitness);
  if (best == parts.pieces.end() || fitness(*best) == 0) return std::nullopt;
  Piece taken = std::move(*best);
  parts.pieces.erase(best);
  return taken;
}

bool Assembly::join(Parts& parts, const decomposition::Cluster& cluster, bool is_root) {
  const std::vector<graph::MateId> mates = graph::mates_of(graph_, parts.equations);
  std::vector<EntityId> entities;
  for (const graph::MateId mate : mates) llvm::append_range(entities, graph::entities_of(graph_, mate));
  sort_unique(entities);
  graph::Block block{.equations = parts.equations};
  for (const EntityId entity : entities) llvm::append_range(block.variables, graph_.variables_of(entity));
  std::vector<EntityId> base;
  for (const graph::Vertex vertex : cluster.base) {
    const EntityId entity = primitives_.primitives[vertex].entity;
    if (entity && graph_.model->entities[entity].has_own_pose()) base.push_back(entity);
  }

  const Construction::Checkpoint checkpoint = construction_.checkpoint();
  std::optional<Piece> frame = take_frame(parts, base);
  if (!frame) {
    if (!graph::stops_rigid_motions(graph_, base, {})) base = graph::steadiest_entities(graph_, mates);
    llvm::append_range(block.equations, add_gauge(graph_, base));
  }
  Layout layout(graph_, frame ? &frame->layout : nullptr);
  const bool solved = solve(layout, std::move(block), parts.pieces);
  if (!solved) {
    if (frame) parts.pieces.push_back(std::move(*frame));
    if (!construction_.has_failed()) construction_.roll_back(checkpoint);
    return false;
  }

  const auto number = static_cast<std::uint32_t>(construction_.clusters.size());
  if (!is_root) {
    construction_.clusters.push_back({.entities = entities});
    construction_.adopt(number, checkpoint.steps);
    for (const Piece& piece : parts.pieces) construction_.clusters[piece.cluster].parent = number;
    if (frame) construction_.clusters[frame->cluster].parent = number;
  }
  Piece whole{frame ? std::move(frame->layout) : Layout(graph_), number};
  for (const auto& [index, value] : layout.own()) whole.layout.set(graph::AttributeId(index), value);
  parts = {};
  parts.pieces.push_back(std::move(whole));
  return true;
}

}  // namespace

std::optional<Layout> assemble(Construction& construction, const Layout& outer, const graph::Block& block,
                               const graph::Primitives& primitives, const decomposition::ClusterTree& tree,
                               int depth) {
  const Construction::Checkpoint checkpoint = construction.checkpoint();
  Assembly assembly(construction, primitives, depth);
  std::vector<Parts> results(tree.size());
  bool joined = false;
  for (std::size_t i = 0; i < tree.size() && !construction.has_failed(); ++i) {
    Parts& parts = results[i];
    for (const std::uint32_t edge : tree[i].edges) {
      llvm::append_range(parts.equations, primitives.equations[edge]);
      parts.grounded |= primitives.is_grounded(edge);
    }
    for (const std::uint32_t child : tree[i].children) parts.absorb(std::move(results[child]));
    const bool is_root = i + 1 == tree.size();
    joined = !parts.grounded && !(is_root && primitives.world) && assembly.join(parts, tree[i], is_root);
  }
  Parts& root = results.back();
  if (construction.has_failed()) return std::nullopt;
  if (joined && root.pieces[0].layout.has_all(attributes_having(construction.graph, block.variables)))
    return std::move(root.pieces[0].layout);

  Layout layout(construction.graph, &outer);
  if (primitives.world && !root.pieces.empty() &&
      assembly.solve(layout, {block.variables, root.equations}, root.pieces))
    return layout;
  if (!construction.has_failed()) construction.roll_back(checkpoint);
  return std::nullopt;
}

}  // namespace gcs::planning::spatial
