// Joins clusters in space. The children that do not keep their frame are placed as bodies are.
#include "compiler/graph/mates.h"
#include "compiler/graph/rigid_motions.h"
#include "compiler/planning/spatial/holding.h"
#include "compiler/planning/spatial/propagation.h"

namespace gcs::planning::spatial {
namespace {

class SpatialMerger final : public Merger {
 public:
  SpatialMerger(Construction& construction, Propagation& outer, const Block& block,
                const graph::Primitives& primitives, std::size_t count)
      : construction_(construction),
        graph_(construction.graph),
        outer_(outer),
        block_(block),
        primitives_(primitives),
        solved_(count, {FrameValues(graph_)}) {}

  std::size_t size(std::uint32_t node) const override { return solved_[node].values.own().size(); }
  bool lacks(std::uint32_t node, EntityId entity) const override {
    return graph_.model->entities[entity].has_own_pose() &&
           !solved_[node].values.has(graph_.space.own[entity].place);
  }
  ClosedForms* open(Merge& merge) override;
  std::vector<EntityId> close(const Merge& merge, std::optional<std::uint32_t> number) override;
  bool hand_over() override;

 private:
  /// Its variables and equations, with those that hold it still unless a child does.
  Block own_system(const Merge& merge);

  Construction& construction_;
  ConstraintGraph& graph_;
  Propagation& outer_;
  const Block& block_;
  const graph::Primitives& primitives_;
  std::vector<SolvedCluster> solved_;

  // Of the cluster that is open.
  std::vector<EntityId> entities_;
  std::optional<Propagation> forms_;
};

Block SpatialMerger::own_system(const Merge& merge) {
  const std::vector<MateId> mates = graph::mates_of(graph_, merge.equations);
  entities_.clear();
  for (const MateId mate : mates) llvm::append_range(entities_, graph::entities_of(graph_, mate));
  sort_unique(entities_);
  Block system{.equations = merge.equations};
  for (const EntityId entity : entities_) llvm::append_range(system.variables, graph_.variables_of(entity));
  if (merge.frame) return system;

  std::vector<EntityId> base;
  for (const graph::Vertex vertex : merge.base) {
    const EntityId entity = primitives_.primitives[vertex].entity;
    if (entity && graph_.model->entities[entity].has_own_pose()) base.push_back(entity);
  }
  if (!graph::stops_rigid_motions(graph_, base, {})) base = graph::steadiest_entities(graph_, mates);
  llvm::append_range(system.equations, add_gauge(graph_, base));
  return system;
}

// All that lies on the ground is built with the root.
ClosedForms* SpatialMerger::open(Merge& merge) {
  if (merge.has_ground && !merge.is_root) return nullptr;
  Block system = merge.has_ground ? Block{block_.variables, merge.equations} : own_system(merge);
  std::ranges::sort(system.equations);
  const auto is_moved = [&](std::uint32_t child) { return child != merge.frame; };
  std::ranges::stable_partition(merge.children, is_moved);
  std::vector<SolvedCluster*> moved;
  for (const std::uint32_t child : merge.children) {
    if (is_moved(child)) moved.push_back(&solved_[child]);
  }
  const FrameValues* known = merge.frame ? &solved_[*merge.frame].values : nullptr;
  return &forms_.emplace(construction_, std::move(system), merge.has_ground ? &outer_.values() : known,
                         std::move(moved));
}

std::vector<EntityId> SpatialMerger::close(const Merge& merge, std::optional<std::uint32_t> number) {
  SolvedCluster& whole = solved_[merge.node];
  whole.cluster = number.value_or(0);
  if (merge.frame) whole.values = std::move(solved_[*merge.frame].values);
  for (const auto& [index, value] : forms_->values().own()) whole.values.set(AttributeId(index), value);
  for (const std::uint32_t child : merge.children) solved_[child] = {FrameValues(graph_)};
  return std::move(entities_);
}

bool SpatialMerger::hand_over() {
  const FrameValues& root = solved_.back().values;
  if (!root.has_all(attributes_having(graph_, block_.variables))) return false;
  for (const auto& [index, value] : root.own()) outer_.give(AttributeId(index), value);
  return true;
}

}  // namespace

std::unique_ptr<Merger> Propagation::merger(const Block& block, const graph::Primitives& primitives,
                                            std::size_t count) {
  return std::make_unique<SpatialMerger>(construction_, *this, block, primitives, count);
}

}  // namespace gcs::planning::spatial
