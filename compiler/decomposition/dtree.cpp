// D-tree decomposition: algorithm 4.2 of Zhang and Gao. From a base, constraints are added until the sequence
// starts with a faithful subgraph. That is cut off, and the split graph starts again from a base of its own.
#include <llvm/ADT/STLExtras.h>

#include "compiler/decomposition/bases.h"
#include "compiler/decomposition/completing_sequence.h"
#include "compiler/decomposition/faithful.h"
#include "compiler/decomposition/methods.h"

namespace gcs::decomposition {
namespace {

/// What one base leads to.
struct Branch {
  std::optional<Faithful> faithful;  ///< None if it is a sequence of the whole subgraph.
  Joins joins;
  Vertices strays;  ///< The vertices that it leaves, and that are in no hyperedge.
  bool coupled = false;
  int mdof = 0;

  /// A part that is rigid as it stands is cut off before any constraint is added that it could conflict with.
  auto cost() const { return std::tuple(coupled ? mdof : 0, !faithful, joins.size()); }
};

class DTree {
 public:
  /// With no joiner, nothing is added.
  DTree(const WeightedGraph& graph, Joiner* joiner)
      : joiner_(joiner), builder_(graph), subgraph_(Subgraph::whole(graph)), budget_(subgraph_.size()) {
    while (split()) {
    }
  }

  const TreeBuilder& builder() const { return builder_; }

 private:
  Branch follow(Sequencer& sequencer, bool to_the_end);
  Branch follow_first_base(Budget& budget);
  std::optional<Branch> best_branch();
  bool split();

  Joiner* joiner_;
  TreeBuilder builder_;
  Subgraph subgraph_;
  Budget budget_;
};

Branch DTree::follow(Sequencer& sequencer, bool to_the_end) {
  const ConstructionSequence& sequence = sequencer.sequence();
  const std::size_t earlier = joiner_ != nullptr ? joiner_->joins().size() : 0;
  CompletingSequence completing(sequencer, joiner_);
  Branch branch;
  do {
    if (!to_the_end) branch.faithful = first_faithful(sequencer, joiner_ != nullptr);
  } while (!branch.faithful && completing.advance());

  const std::size_t count = branch.faithful ? branch.faithful->vertex_count : sequence.vertices.size();
  branch.mdof = branch.faithful ? branch.faithful->mdof : sequence.mdof();
  branch.coupled = (!branch.faithful && sequence.unplaced_weight > 0) ||
                   llvm::any_of(sequence.steps,
                                [&](const auto& step) { return step.coupled && step.vertices_end <= count; });
  if (joiner_ == nullptr) return branch;
  const Vertices inside = subgraph_.names({sequence.vertices.data(), count});
  const auto is_inside = [&](Vertex name) { return std::ranges::binary_search(inside, name); };
  for (const Join& join : llvm::makeArrayRef(joiner_->joins()).drop_front(earlier)) {
    if (!branch.faithful || (is_inside(join.first) && is_inside(join.second))) branch.joins.push_back(join);
  }
  joiner_->roll_back(earlier);
  budget_.spend(subgraph_.vertex_count() / 8);
  for (const Vertex vertex : subgraph_.vertices()) {
    if (subgraph_.hyperedges_at(vertex).empty() && !is_inside(subgraph_.name(vertex)))
      branch.strays.push_back(vertex);
  }
  return branch;
}

// Algorithm 3.3.
Branch DTree::follow_first_base(Budget& budget) {
  Sequencer sequencer(subgraph_, budget);
  Branch branch{.coupled = true, .mdof = INT_MAX};
  for_each_base(sequencer, [&](const Vertices&) {
    branch = follow(sequencer, true);
    return false;
  });
  return branch;
}

// The paper takes the first base that gives a faithful subgraph, and picks it well in its example.
std::optional<Branch> DTree::best_branch() {
  Branch best = follow_first_base(budget_);
  Sequencer sequencer(subgraph_, budget_);
  if (best.coupled) {
    for_each_base(sequencer, [&](const Vertices&) {
      if (Branch branch = follow(sequencer, false); branch.cost() < best.cost()) best = std::move(branch);
      return best.coupled || (best.faithful && !best.joins.empty());
    });
  }
  return budget_.spend(8 * subgraph_.size()) ? std::optional(std::move(best)) : std::nullopt;
}

bool DTree::split() {
  std::optional<Branch> branch = best_branch();
  if (joiner_ != nullptr) {
    // What the search has no work left for is finished by a plain sequence.
    if (Budget own(subgraph_.size()); !branch) branch = follow_first_base(own);
    for (const auto& [first, second, weight] : branch->joins) joiner_->join(first, second, weight);
  }
  if (!branch || !branch->faithful) return false;
  subgraph_ = split_graph(subgraph_, {&*branch->faithful, 1}, builder_, branch->strays);
  return true;
}

bool has_base(const WeightedGraph& graph) {
  const Subgraph whole = Subgraph::whole(graph);
  Budget budget(whole.size());
  Sequencer sequencer(whole, budget);
  bool found = false;
  for_each_base(sequencer, [&](const Vertices&) { return !(found = true); });
  return found;
}

// Algorithm 3.1, where nothing is rigid yet: joins the first few neighbours to each other.
void make_base(Joiner& joiner) {
  const Subgraph& whole = joiner.whole();
  Vertices base;
  Vertices offered;
  for (const Hyperedge& hyperedge : whole.hyperedges()) offered.append(hyperedge.vertices);
  llvm::append_range(offered, whole.vertices());
  for (const Vertex vertex : offered) {
    if (!joiner.can_join(vertex) || llvm::is_contained(base, vertex)) continue;
    for (const Vertex other : base) joiner.join(other, vertex);
    base.push_back(vertex);
    if (base.size() == 3 || whole.fixes(base)) return;
  }
}

}  // namespace

ClusterTree decompose_by_dtree(const WeightedGraph& graph) {
  return DTree(graph, nullptr).builder().finish().tree;
}

Joins complete_by_dtree(const WeightedGraph& graph, const JoinRules& rules) {
  Joiner joiner(graph, rules);
  if (!has_base(graph)) make_base(joiner);
  const WeightedGraph based = with_joins(graph, joiner.joins());
  const DTree tree(based, &joiner);
  return joiner.joins();
}

}  // namespace gcs::decomposition
