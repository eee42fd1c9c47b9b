#include "compiler/planning/assembly.h"

#include <llvm/ADT/STLExtras.h>

namespace gcs::planning {
namespace {

void absorb(Merge& merge, Merge other) {
  if (other.equations.size() > merge.equations.size()) std::swap(merge.equations, other.equations);
  llvm::append_range(merge.equations, other.equations);
  llvm::append_range(merge.children, other.children);
  merge.needs_world |= other.needs_world;
  merge.has_ground |= other.has_ground;
}

class Assembly {
 public:
  Assembly(Construction& construction, Merger& merger, const graph::Primitives& primitives,
           const SequenceOptions& outer)
      : construction_(construction),
        merger_(merger),
        primitives_(primitives),
        options_{.method = Method::Sequence, .finder = outer.finder, .depth = outer.depth + 1} {}

  /// Returns whether the root was joined.
  bool build(const decomposition::ClusterTree& tree);

 private:
  bool is_loose(std::uint32_t node) const { return numbers_[node].has_value(); }
  bool is_worth_joining(const Merge& merge) const;
  std::optional<std::uint32_t> choose_frame(const Merge& merge) const;
  bool solve(Merge& merge);
  /// Leaves one child in `merge`; or else, and then returns false, everything as it was.
  bool join(Merge& merge);

  Construction& construction_;
  Merger& merger_;
  const graph::Primitives& primitives_;
  SequenceOptions options_;
  /// By node: which of the construction's clusters it is. The root is none, nor is what lies on the ground.
  std::vector<std::optional<std::uint32_t>> numbers_;
};

// What hangs on the ground alone is no better built sooner. So a tree with no cluster off the ground is no
// help.
bool Assembly::is_worth_joining(const Merge& merge) const {
  if (!merge.has_ground) return !merge.needs_world;
  const auto loose = [&](std::uint32_t node) { return is_loose(node); };
  return merge.is_root ? !merge.children.empty() : std::ranges::any_of(merge.children, loose);
}

// The largest child that has all of the base keeps its frame, so that nothing is moved more than a few times.
std::optional<std::uint32_t> Assembly::choose_frame(const Merge& merge) const {
  const auto has_base = [&](std::uint32_t child) {
    return std::ranges::none_of(merge.base, [&](graph::Vertex vertex) {
      const EntityId entity = primitives_.primitives[vertex].entity;
      return entity && merger_.lacks(child, entity);
    });
  };
  if (merge.children.empty()) return std::nullopt;
  const std::uint32_t best = std::ranges::max(merge.children, {}, [&](std::uint32_t child) {
    return std::tuple(!is_loose(child), has_base(child), merger_.size(child));
  });
  return (merge.has_ground ? !is_loose(best) : has_base(best)) ? std::optional(best) : std::nullopt;
}

bool Assembly::solve(Merge& merge) {
  const std::uint32_t outer_scope = std::exchange(construction_.scope, construction_.scope_count + 1);
  bool solved = false;
  if (ClosedForms* forms = merger_.open(merge)) {
    ++construction_.scope_count;
    Sequence sequence(construction_, *forms, options_);
    sequence.start();
    solved = sequence.finish();
  }
  construction_.scope = outer_scope;
  return solved;
}

bool Assembly::join(Merge& merge) {
  const Construction::Checkpoint checkpoint = construction_.checkpoint();
  merge.frame = choose_frame(merge);
  if (!solve(merge)) {
    if (!construction_.has_failed()) construction_.roll_back(checkpoint);
    return false;
  }
  std::optional<std::uint32_t>& number = numbers_[merge.node];
  if (!merge.has_ground && !merge.is_root) number = construction_.clusters.size();
  std::vector<EntityId> entities = merger_.close(merge, number);
  if (number) {
    construction_.clusters.push_back({.entities = std::move(entities)});
    construction_.adopt(*number, checkpoint.steps);
    for (const std::uint32_t child : merge.children) construction_.clusters[*numbers_[child]].parent = number;
  }
  merge = {.children = {merge.node}, .has_ground = merge.has_ground};
  return true;
}

bool Assembly::build(const decomposition::ClusterTree& tree) {
  numbers_.resize(tree.size());
  std::vector<Merge> merges(tree.size());
  bool joined = false;
  for (std::uint32_t node = 0; node < tree.size() && !construction_.has_failed(); ++node) {
    Merge& merge = merges[node] = {.node = node, .is_root = node + 1 == tree.size(), .base = tree[node].base};
    for (const std::uint32_t edge : tree[node].edges) {
      llvm::append_range(merge.equations, primitives_.equations[edge]);
      if (primitives_.is_grounded(edge))
        (primitives_.equations[edge].empty() ? merge.has_ground : merge.needs_world) = true;
    }
    for (const std::uint32_t child : tree[node].children) absorb(merge, std::move(merges[child]));
    merge.has_ground |= merge.is_root && primitives_.world;
    joined = is_worth_joining(merge) && join(merge);
  }
  return joined;
}

}  // namespace

bool assemble(Construction& construction, ClosedForms& outer, const Block& block,
              const graph::Primitives& primitives, const decomposition::ClusterTree& tree,
              const SequenceOptions& options) {
  if (tree.size() < 2 && primitives.world) return false;
  const Construction::Checkpoint checkpoint = construction.checkpoint();
  const std::unique_ptr<Merger> merger = outer.merger(block, primitives, tree.size());
  const bool joined = Assembly(construction, *merger, primitives, options).build(tree);
  if (construction.has_failed() || (joined && merger->hand_over())) return true;
  construction.roll_back(checkpoint);
  return false;
}

}  // namespace gcs::planning
