#include "compiler/planning/assembly.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>

#include "compiler/planning/floating.h"
#include "compiler/planning/piece.h"
#include "compiler/planning/sequence.h"

#include "compiler/support/sort_unique.h"

namespace gcs::planning {
namespace {

/// What is still to be joined.
struct Parts {
  std::vector<graph::EquationId> equations;
  std::vector<Piece> pieces;
  bool needs_world = false;  ///< Whether one of the equations holds only in the world's frame.
  bool has_ground = false;   ///< Whether it has what was known before, and so is built in that frame.

  void absorb(Parts other) {
    if (other.equations.size() > equations.size()) std::swap(equations, other.equations);
    equations.insert(equations.end(), other.equations.begin(), other.equations.end());
    std::ranges::move(other.pieces, std::back_inserter(pieces));
    needs_world |= other.needs_world;
    has_ground |= other.has_ground;
  }
};

/// One cluster's own system.
struct Merge {
  std::vector<EntityId> entities;  ///< Sorted: those of its equations, and those that its pieces share.
  Piece* base = nullptr;
  graph::Block block;
  std::array<EntityId, 2> handle;
};

class Assembly {
 public:
  Assembly(Construction& construction, Propagation& outer, const graph::Block& block,
           const graph::Primitives& primitives, int depth);

  bool build(const decomposition::ClusterTree& tree);

 private:
  llvm::SmallVector<EntityId, 4> entities_of(graph::EquationId id) const;
  bool is_known(graph::VariableId id) const { return !unknown_.contains(id.index); }
  Parts own_parts(const decomposition::Cluster& cluster) const;
  Merge survey(Parts& parts, const decomposition::Cluster& cluster) const;
  void add_pieces(Parts& parts, Merge& merge);
  bool add_frame(const decomposition::Cluster& cluster, Merge& merge);
  bool list_variables(const Parts& parts, Merge& merge) const;
  std::optional<Piece> solve(Parts& parts, const Merge& merge);
  /// Leaves one piece in `parts`; or else, and then returns false, everything as it was.
  bool join(Parts& parts, const decomposition::Cluster& cluster, bool is_root);
  void conclude(Parts& parts, const Merge& merge, Piece whole, std::size_t first_step, bool is_root);
  void hand_over(const Piece& whole);

  Construction& construction_;
  graph::ConstraintGraph& graph_;
  Propagation& outer_;
  const graph::Block& block_;
  const graph::Primitives& primitives_;
  int depth_;
  llvm::DenseSet<std::uint32_t> unknown_;
  /// For each entity, how many pieces and unsolved equations have it.
  llvm::DenseMap<std::uint32_t, int> uses_;
  bool split_ = false;
};

Assembly::Assembly(Construction& construction, Propagation& outer, const graph::Block& block,
                   const graph::Primitives& primitives, int depth)
    : construction_(construction),
      graph_(construction.graph),
      outer_(outer),
      block_(block),
      primitives_(primitives),
      depth_(depth) {
  for (const graph::VariableId id : block.variables) unknown_.insert(id.index);
  for (const graph::EquationId id : block.equations) {
    for (const EntityId entity : entities_of(id)) ++uses_[entity.index];
  }
  // The ground has what is known, wholly or in part.
  for (const graph::Primitives::Primitive& primitive : primitives.primitives) {
    if (primitive.entity && std::ranges::any_of(graph_.variables_of(primitive.entity),
                                                [&](graph::VariableId id) { return is_known(id); }))
      ++uses_[primitive.entity.index];
  }
}

llvm::SmallVector<EntityId, 4> Assembly::entities_of(graph::EquationId id) const {
  llvm::SmallVector<EntityId, 4> entities;
  for (const graph::VariableId variable : graph_.variables_of(id))
    entities.push_back(graph_.variables[variable].entity);
  sort_unique(entities);
  return entities;
}

Parts Assembly::own_parts(const decomposition::Cluster& cluster) const {
  Parts parts;
  for (const std::uint32_t edge : cluster.edges) {
    const auto& equations = primitives_.equations[edge];
    parts.equations.insert(parts.equations.end(), equations.begin(), equations.end());
    if (primitives_.is_grounded(edge)) (equations.empty() ? parts.has_ground : parts.needs_world) = true;
  }
  return parts;
}

Merge Assembly::survey(Parts& parts, const decomposition::Cluster& cluster) const {
  Merge merge;
  llvm::DenseMap<std::uint32_t, int> holders;
  for (const graph::EquationId id : parts.equations) {
    for (const EntityId entity : entities_of(id)) holders[entity.index] = 2;
  }
  for (const Piece& piece : parts.pieces) {
    for (const EntityId entity : piece.border) {
      const bool pinned = parts.has_ground && piece.cluster &&
                          std::ranges::any_of(graph_.variables_of(entity),
                                              [&](graph::VariableId id) { return is_known(id); });
      holders[entity.index] += pinned ? 2 : 1;
    }
  }
  for (const auto& [index, count] : holders) {
    if (count > 1) merge.entities.emplace_back(index);
  }
  std::ranges::sort(merge.entities);

  // The largest piece keeps its frame, so that nothing is moved more than a few times.
  const auto fitness = [&](const Piece& piece) {
    const auto has = [&](graph::Vertex vertex) {
      const EntityId entity = primitives_.primitives[vertex].entity;
      return !entity || piece.has(graph_.first_variable[entity]);
    };
    return std::tuple(!piece.cluster, std::ranges::all_of(cluster.base, has), piece.values.size());
  };
  if (parts.pieces.empty()) return merge;
  Piece& best = *std::ranges::max_element(parts.pieces, {}, fitness);
  if (parts.has_ground ? !best.cluster : std::get<1>(fitness(best))) merge.base = &best;
  return merge;
}

void Assembly::add_pieces(Parts& parts, Merge& merge) {
  std::vector<RayId> spans;
  for (const graph::EquationId id : parts.equations) {
    const graph::Equation& equation = graph_.equations[id];
    if (equation.is_turn) spans.insert(spans.end(), {equation.from.id, equation.to.id});
    for (const Slot slot : graph_.leaves_of(equation.value)) {
      if (graph_.quantities.lookup(slot).kind != graph::Quantity::Kind::Length)
        spans.push_back(graph_.quantities.lookup(slot).ray.id);
    }
  }
  sort_unique(spans);

  merge.block.equations = parts.equations;
  std::vector<EntityId> handles;
  for (Piece& piece : parts.pieces) {
    if (&piece == merge.base || !piece.cluster) continue;
    std::vector<EntityId> shared;
    std::ranges::set_intersection(piece.border, merge.entities, std::back_inserter(shared));
    piece.handle = handle_among(graph_, piece, shared);
    handles.insert(handles.end(), piece.handle.begin(), piece.handle.end());
    std::ranges::copy(add_rigidity(construction_, piece, shared, spans),
                      std::back_inserter(merge.block.equations));
  }
  merge.entities.insert(merge.entities.end(), handles.begin(), handles.end());
  sort_unique(merge.entities);
  std::ranges::sort(merge.block.equations);
}

bool Assembly::add_frame(const decomposition::Cluster& cluster, Merge& merge) {
  std::vector<RayId> bases = candidate_bases(graph_, merge.block.equations);
  std::erase_if(bases, [&](RayId id) {
    return !graph_.rays[id].is_span() || !graph_.first_variable[graph_.rays[id].from];
  });
  if (bases.empty()) return false;
  const auto is_named = [&](RayId id) {
    return std::ranges::count_if(cluster.base, [&](graph::Vertex vertex) {
             const graph::Primitives::Primitive& primitive = primitives_.primitives[vertex];
             return primitive.line == id || primitive.entity == graph_.rays[id].from ||
                    primitive.entity == graph_.rays[id].to;
           }) >= 2;
  };
  const auto named = std::ranges::find_if(bases, is_named);
  const RayId base = named != bases.end() ? *named : bases[0];
  merge.handle = {graph_.rays[base].from, graph_.rays[base].to};
  std::ranges::copy(graph_.add_frame(base), std::back_inserter(merge.block.equations));
  return true;
}

// Returns whether the equations are as many as the variables that are not given.
bool Assembly::list_variables(const Parts& parts, Merge& merge) const {
  std::ptrdiff_t freedom = 0;
  for (const EntityId entity : merge.entities) {
    for (const graph::VariableId id : graph_.variables_of(entity)) {
      const bool known = parts.has_ground && is_known(id);
      if (known && !outer_.knows(id)) continue;
      merge.block.variables.push_back(id);
      freedom += known || (merge.base != nullptr && merge.base->has(id)) ? 0 : 1;
    }
  }
  return freedom == std::ranges::count_if(merge.block.equations, [&](graph::EquationId id) {
           return graph_.equations[id].role != graph::Equation::Role::Implied;
         });
}

std::optional<Piece> Assembly::solve(Parts& parts, const Merge& merge) {
  const std::uint32_t outer_scope = std::exchange(construction_.scope, ++construction_.scope_count);
  Sequence sequence(construction_, merge.block, {.method = Method::Sequence, .depth = depth_ + 1});
  Propagation& propagation = sequence.propagation();
  for (const graph::VariableId id : merge.block.variables) {
    if (merge.base != nullptr && merge.base->has(id)) {
      const Piece::Value value = merge.base->values.lookup(id.index);
      propagation.inherit(id, value.term, value.cause);
    } else if (parts.has_ground && is_known(id)) {
      propagation.inherit(id, outer_.value(id), outer_.cause(id));
    }
  }
  sequence.start();
  const bool finished = sequence.finish();
  propagation.guard_spans();
  construction_.scope = outer_scope;
  if (!finished) return std::nullopt;

  Piece whole{.handle = merge.handle};
  if (merge.base != nullptr) {
    whole.values = std::move(merge.base->values);
    whole.handle = merge.base->handle;
  }
  for (const graph::VariableId id : merge.block.variables)
    whole.values.insert({id.index, {propagation.value(id), propagation.cause(id)}});
  for (const Piece& piece : parts.pieces) {
    if (&piece != merge.base && piece.cluster) move_into(construction_, piece, whole);
  }
  return whole;
}

void Assembly::conclude(Parts& parts, const Merge& merge, Piece whole, std::size_t first_step, bool is_root) {
  if (!parts.has_ground && !is_root) {
    split_ = true;
    whole.cluster = construction_.clusters.size();
    construction_.clusters.push_back({.entities = merge.entities});
    construction_.adopt(*whole.cluster, first_step);
  }
  std::vector<EntityId> touched = merge.entities;
  for (const graph::EquationId id : parts.equations) {
    for (const EntityId entity : entities_of(id)) --uses_[entity.index];
  }
  for (const Piece& piece : parts.pieces) {
    if (piece.cluster) construction_.clusters[*piece.cluster].parent = whole.cluster;
    for (const EntityId entity : piece.border) --uses_[entity.index];
    touched.insert(touched.end(), piece.border.begin(), piece.border.end());
  }
  sort_unique(touched);
  for (const EntityId entity : touched) {
    if (uses_[entity.index] > 0) whole.border.push_back(entity);
  }
  for (const EntityId entity : whole.border) ++uses_[entity.index];
  parts = {.has_ground = parts.has_ground};
  parts.pieces.push_back(std::move(whole));
}

bool Assembly::join(Parts& parts, const decomposition::Cluster& cluster, bool is_root) {
  const auto is_intrinsic = [&](graph::EquationId id) {
    return graph_.equations[id].role == graph::Equation::Role::Intrinsic;
  };
  const auto is_loose = [](const Piece& piece) { return piece.cluster.has_value(); };
  // A body is rigid as it is, and what hangs on the ground alone is no better built sooner.
  if (!is_root && parts.pieces.empty() && std::ranges::all_of(parts.equations, is_intrinsic)) return false;
  if ((parts.needs_world && !parts.has_ground) ||
      (parts.has_ground && !is_root && std::ranges::none_of(parts.pieces, is_loose)))
    return false;

  const Construction::Checkpoint checkpoint = construction_.checkpoint();
  Merge merge = survey(parts, cluster);
  add_pieces(parts, merge);
  const bool framed = parts.has_ground || merge.base != nullptr || add_frame(cluster, merge);
  std::optional<Piece> whole = framed && list_variables(parts, merge) ? solve(parts, merge) : std::nullopt;
  if (whole) {
    conclude(parts, merge, std::move(*whole), checkpoint.steps, is_root);
  } else if (!construction_.has_failed()) {
    construction_.roll_back(checkpoint);
  }
  return whole.has_value();
}

void Assembly::hand_over(const Piece& whole) {
  for (const graph::VariableId id : block_.variables) {
    const Piece::Value value = whole.values.lookup(id.index);
    outer_.inherit(id, value.term, value.cause);
  }
}

bool Assembly::build(const decomposition::ClusterTree& tree) {
  const Construction::Checkpoint checkpoint = construction_.checkpoint();
  std::vector<Parts> results(tree.size());
  bool joined = false;
  for (std::size_t i = 0; i < tree.size(); ++i) {
    Parts& parts = results[i] = own_parts(tree[i]);
    for (const std::uint32_t child : tree[i].children) parts.absorb(std::move(results[child]));
    const bool is_root = i + 1 == tree.size();
    parts.has_ground |= is_root && primitives_.world;
    if (is_root && parts.has_ground && !split_) break;
    joined = join(parts, tree[i], is_root) && is_root;
    if (construction_.has_failed()) return true;
  }
  if (!joined || !std::ranges::all_of(block_.variables, [&](graph::VariableId id) {
        return results.back().pieces[0].has(id);
      })) {
    construction_.roll_back(checkpoint);
    return false;
  }
  hand_over(results.back().pieces[0]);
  return true;
}

}  // namespace

bool assemble(Construction& construction, Propagation& outer, const graph::Block& block,
              const graph::Primitives& primitives, const decomposition::ClusterTree& tree, int depth) {
  if (tree.size() < 2 && primitives.world) return false;
  return Assembly(construction, outer, block, primitives, depth).build(tree);
}

}  // namespace gcs::planning
