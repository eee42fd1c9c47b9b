// Joins clusters in the plane. The children that do not keep their frame take part by equations that keep
// them rigid, and are then moved into place.
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include "compiler/planning/planar/holding.h"
#include "compiler/planning/planar/propagation.h"
#include "compiler/planning/planar/solved_cluster.h"

namespace gcs::planning::planar {
namespace {

class PlanarMerger final : public Merger {
 public:
  PlanarMerger(Construction& construction, Propagation& outer, const Block& block,
               const graph::Primitives& primitives, std::size_t count);

  std::size_t size(std::uint32_t node) const override { return solved_[node].values.size(); }
  bool lacks(std::uint32_t node, EntityId entity) const override {
    return !solved_[node].has(graph_.first_variable[entity]);
  }
  ClosedForms* open(Merge& merge) override;
  std::vector<EntityId> close(const Merge& merge, std::optional<std::uint32_t> number) override;
  bool hand_over() override;

 private:
  llvm::SmallVector<EntityId, 4> entities_of(EquationId id) const;
  bool is_known(VariableId id) const { return !unknown_.contains(id.index); }
  bool is_partly_known(EntityId entity) const {
    return std::ranges::any_of(graph_.variables_of(entity), [&](VariableId id) { return is_known(id); });
  }
  bool is_moved(const Merge& merge, std::uint32_t child) const {
    return child != merge.frame && solved_[child].cluster;
  }
  bool is_in_frame(const Merge& merge, VariableId id) const {
    return merge.frame && solved_[*merge.frame].has(id);
  }
  void list_entities(const Merge& merge);
  void add_children(const Merge& merge);
  bool add_frame(const graph::Vertices& named);
  /// Returns whether the equations are as many as the variables that are not given.
  bool list_variables(const Merge& merge);
  std::vector<EntityId> find_border(const Merge& merge);

  Construction& construction_;
  ConstraintGraph& graph_;
  Propagation& outer_;
  const Block& block_;
  const graph::Primitives& primitives_;
  std::vector<SolvedCluster> solved_;
  llvm::DenseSet<std::uint32_t> unknown_;
  /// For each entity, how many solved clusters and unsolved equations have it.
  llvm::DenseMap<std::uint32_t, int> uses_;

  // Of the cluster that is open.
  std::vector<EntityId> entities_;  ///< Sorted: those of its equations, and those that its children share.
  Block system_;
  std::array<EntityId, 2> handle_;
  std::optional<Propagation> forms_;
};

PlanarMerger::PlanarMerger(Construction& construction, Propagation& outer, const Block& block,
                           const graph::Primitives& primitives, std::size_t count)
    : construction_(construction),
      graph_(construction.graph),
      outer_(outer),
      block_(block),
      primitives_(primitives),
      solved_(count) {
  for (const VariableId id : block.variables) unknown_.insert(id.index);
  for (const EquationId id : block.equations) {
    for (const EntityId entity : entities_of(id)) ++uses_[entity.index];
  }
  // The ground has what is known, wholly or in part.
  for (const graph::Primitives::Primitive& primitive : primitives.primitives) {
    if (primitive.entity && is_partly_known(primitive.entity)) ++uses_[primitive.entity.index];
  }
}

llvm::SmallVector<EntityId, 4> PlanarMerger::entities_of(EquationId id) const {
  llvm::SmallVector<EntityId, 4> entities;
  for (const VariableId variable : graph_.variables_of(id))
    entities.push_back(graph_.variables[variable].entity);
  sort_unique(entities);
  return entities;
}

void PlanarMerger::list_entities(const Merge& merge) {
  llvm::DenseMap<std::uint32_t, int> holders;
  for (const EquationId id : merge.equations) {
    for (const EntityId entity : entities_of(id)) holders[entity.index] = 2;
  }
  for (const std::uint32_t child : merge.children) {
    for (const EntityId entity : solved_[child].border)
      holders[entity.index] += merge.has_ground && solved_[child].cluster && is_partly_known(entity) ? 2 : 1;
  }
  entities_.clear();
  for (const auto& [index, count] : holders) {
    if (count > 1) entities_.emplace_back(index);
  }
  std::ranges::sort(entities_);
}

void PlanarMerger::add_children(const Merge& merge) {
  std::vector<RayId> spans;
  for (const EquationId id : merge.equations) {
    const graph::Equation& equation = graph_.equations[id];
    if (equation.is_turn) spans.insert(spans.end(), {equation.from.id, equation.to.id});
    for (const Slot slot : graph_.leaves_of(equation.value)) {
      if (graph_.quantities.lookup(slot).kind != graph::Quantity::Kind::Length)
        spans.push_back(graph_.quantities.lookup(slot).ray.id);
    }
  }
  sort_unique(spans);

  std::vector<EntityId> handles;
  for (const std::uint32_t node : merge.children) {
    if (!is_moved(merge, node)) continue;
    SolvedCluster& child = solved_[node];
    std::vector<EntityId> shared;
    std::ranges::set_intersection(child.border, entities_, std::back_inserter(shared));
    child.handle = handle_among(graph_, child, shared);
    llvm::append_range(handles, child.handle);
    llvm::append_range(system_.equations, add_rigidity(construction_, child, shared, spans));
  }
  llvm::append_range(entities_, handles);
  sort_unique(entities_);
  std::ranges::sort(system_.equations);
}

bool PlanarMerger::add_frame(const graph::Vertices& named) {
  std::vector<RayId> bases = candidate_bases(graph_, system_.equations);
  std::erase_if(bases, [&](RayId id) {
    return !graph_.rays[id].is_span() || !graph_.first_variable[graph_.rays[id].from];
  });
  if (bases.empty()) return false;
  const RayId base = std::ranges::max(bases, {}, [&](RayId id) {
    return std::ranges::count_if(named, [&](graph::Vertex vertex) {
             const graph::Primitives::Primitive& primitive = primitives_.primitives[vertex];
             return primitive.line == id || primitive.entity == graph_.rays[id].from ||
                    primitive.entity == graph_.rays[id].to;
           }) >= 2;
  });
  handle_ = {graph_.rays[base].from, graph_.rays[base].to};
  llvm::append_range(system_.equations, graph_.add_frame(base));
  return true;
}

bool PlanarMerger::list_variables(const Merge& merge) {
  std::ptrdiff_t freedom = 0;
  for (const EntityId entity : entities_) {
    for (const VariableId id : graph_.variables_of(entity)) {
      const bool known = merge.has_ground && is_known(id);
      if (known && !outer_.knows(id)) continue;
      system_.variables.push_back(id);
      freedom += known || is_in_frame(merge, id) ? 0 : 1;
    }
  }
  return freedom == std::ranges::count_if(system_.equations, [&](EquationId id) {
           return graph_.equations[id].role != graph::Equation::Role::Implied;
         });
}

ClosedForms* PlanarMerger::open(Merge& merge) {
  const auto is_intrinsic = [&](EquationId id) {
    return graph_.equations[id].role == graph::Equation::Role::Intrinsic;
  };
  // A body is rigid as it is.
  if (!merge.is_root && merge.children.empty() && std::ranges::all_of(merge.equations, is_intrinsic))
    return nullptr;
  system_ = {.equations = merge.equations};
  handle_ = merge.frame ? solved_[*merge.frame].handle : std::array<EntityId, 2>();
  list_entities(merge);
  add_children(merge);
  if (!(merge.has_ground || merge.frame || add_frame(merge.base)) || !list_variables(merge)) return nullptr;

  forms_.emplace(construction_, system_);
  for (const VariableId id : system_.variables) {
    if (is_in_frame(merge, id)) {
      const SolvedCluster::Value value = solved_[*merge.frame].values.lookup(id.index);
      forms_->inherit(id, value.term, value.cause);
    } else if (merge.has_ground && is_known(id)) {
      forms_->inherit(id, outer_.value(id), outer_.cause(id));
    }
  }
  return &*forms_;
}

std::vector<EntityId> PlanarMerger::find_border(const Merge& merge) {
  std::vector<EntityId> border = entities_;
  for (const EquationId id : merge.equations) {
    for (const EntityId entity : entities_of(id)) --uses_[entity.index];
  }
  for (const std::uint32_t child : merge.children) {
    for (const EntityId entity : solved_[child].border) --uses_[entity.index];
    llvm::append_range(border, solved_[child].border);
  }
  sort_unique(border);
  std::erase_if(border, [&](EntityId entity) { return uses_[entity.index] <= 0; });
  for (const EntityId entity : border) ++uses_[entity.index];
  return border;
}

std::vector<EntityId> PlanarMerger::close(const Merge& merge, std::optional<std::uint32_t> number) {
  SolvedCluster& whole =
      solved_[merge.node] = {.border = find_border(merge), .handle = handle_, .cluster = number};
  if (merge.frame) whole.values = std::move(solved_[*merge.frame].values);
  for (const VariableId id : system_.variables)
    whole.values.insert({id.index, {forms_->value(id), forms_->cause(id)}});
  for (const std::uint32_t child : merge.children) {
    if (is_moved(merge, child)) move_into(construction_, solved_[child], whole);
    solved_[child] = {};
  }
  return std::move(entities_);
}

bool PlanarMerger::hand_over() {
  const SolvedCluster& root = solved_.back();
  if (!std::ranges::all_of(block_.variables, [&](VariableId id) { return root.has(id); })) return false;
  for (const VariableId id : block_.variables) {
    const SolvedCluster::Value value = root.values.lookup(id.index);
    outer_.inherit(id, value.term, value.cause);
  }
  return true;
}

}  // namespace

std::unique_ptr<Merger> Propagation::merger(const Block& block, const graph::Primitives& primitives,
                                            std::size_t count) {
  return std::make_unique<PlanarMerger>(construction_, *this, block, primitives, count);
}

}  // namespace gcs::planning::planar
