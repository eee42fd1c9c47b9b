// C-tree decomposition (Gao and Zhang). A subgraph is faithful if it is rigid and has a primitive that the
// rest does not touch. Once it is solved, the split graph keeps only its border, and is smaller.
#include <llvm/ADT/STLExtras.h>

#include <climits>
#include <optional>

#include "compiler/decomposition/bases.h"
#include "compiler/decomposition/methods.h"
#include "compiler/decomposition/tree_builder.h"

namespace gcs::decomposition {
namespace {

struct Faithful {
  HyperedgeIndices hyperedges;
  Vertices border;
  int mdof = 0;
};

/// The shortest start of the sequence that is faithful, where a step of one primitive counts with the step
/// before it.
std::optional<Faithful> first_faithful(Sequencer& sequencer) {
  const Subgraph& subgraph = sequencer.subgraph();
  const ConstructionSequence& sequence = sequencer.sequence();
  const ConstructionSequence::Step* rigid = nullptr;
  int mdof = 0;
  for (std::size_t i = 0; i < sequence.steps.size(); ++i) {
    const ConstructionSequence::Step& step = sequence.steps[i];
    mdof = std::max(mdof, step.unknowns);
    if (step.hyperedges_end == subgraph.hyperedges().size()) break;
    if (step.deficit == 0 && step.hyperedges_end > 1) rigid = &step;
    if (rigid == nullptr || (i + 1 < sequence.steps.size() && !sequence.steps[i + 1].coupled)) continue;
    const llvm::ArrayRef<HyperedgeIndex> hyperedges(sequence.hyperedges.data(), rigid->hyperedges_end);
    if (!sequencer.budget().spend(8 * hyperedges.size())) break;
    Vertices border = subgraph.border(hyperedges);
    if (border.size() < rigid->vertices_end && subgraph.fixes(border))
      return Faithful{{hyperedges.begin(), hyperedges.end()}, std::move(border), mdof};
    rigid = nullptr;
  }
  return std::nullopt;
}

/// Faithful subgraphs that need no coupled step and share no hyperedge. None if one base builds the whole
/// subgraph in that way, which then needs no split.
std::optional<std::vector<Faithful>> explicit_subgraphs(Sequencer& sequencer) {
  std::optional<std::vector<Faithful>> found(std::in_place);
  std::vector<bool> taken(sequencer.subgraph().hyperedges().size());
  for_each_base(sequencer, [&](const Vertices&) {
    if (sequencer.sequence().unplaced_weight == 0) {
      found.reset();
      return false;
    }
    std::optional<Faithful> faithful = first_faithful(sequencer);
    if (faithful && llvm::none_of(faithful->hyperedges, [&](HyperedgeIndex index) { return taken[index]; })) {
      for (const HyperedgeIndex index : faithful->hyperedges) taken[index] = true;
      found->push_back(std::move(*faithful));
    }
    return true;
  });
  return found;
}

/// The faithful subgraph with the least MDOF from any base, unless a sequence of the whole subgraph has less.
std::optional<Faithful> easiest_subgraph(Sequencer& sequencer) {
  std::optional<Faithful> easiest;
  int best_sequence = INT_MAX;
  for_each_base(sequencer, [&](const Vertices&) {
    sequencer.finish();
    best_sequence = std::min(best_sequence, sequencer.sequence().mdof());
    std::optional<Faithful> faithful = first_faithful(sequencer);
    if (faithful && (!easiest || faithful->mdof < easiest->mdof)) easiest = std::move(faithful);
    return true;
  });
  if (easiest && easiest->mdof > best_sequence) return std::nullopt;
  return easiest;
}

std::vector<Faithful> next_subgraphs(const Subgraph& subgraph, Budget& budget) {
  Sequencer sequencer(subgraph, budget);
  std::optional<std::vector<Faithful>> found = explicit_subgraphs(sequencer);
  if (!found) return {};
  if (found->empty()) {
    if (std::optional<Faithful> easiest = easiest_subgraph(sequencer)) found->push_back(std::move(*easiest));
  }
  return std::move(*found);
}

/// Makes a cluster of each subgraph, and puts its measured border in its place.
Subgraph split_graph(const Subgraph& subgraph, const std::vector<Faithful>& subgraphs, TreeBuilder& builder) {
  std::vector<Hyperedge> hyperedges;
  std::vector<bool> solved(subgraph.hyperedges().size());
  for (const Faithful& faithful : subgraphs) {
    const Node cluster = builder.add_cluster(builder.root());
    builder.move(subgraph, faithful.hyperedges, cluster);
    hyperedges.push_back(subgraph.rigid_hyperedge(faithful.border, cluster));
    for (const HyperedgeIndex index : faithful.hyperedges) solved[index] = true;
  }
  for (const HyperedgeIndex index : subgraph.hyperedge_indices()) {
    if (!solved[index]) hyperedges.push_back(subgraph.hyperedge(index));
  }
  return subgraph.with(std::move(hyperedges));
}

}  // namespace

ClusterTree decompose_by_ctree(const WeightedGraph& graph) {
  TreeBuilder builder(graph);
  Subgraph subgraph = Subgraph::whole(graph);
  Budget budget(subgraph.size());
  subgraph = subgraph.with(subgraph.hyperedges());
  while (budget.spend(8 * subgraph.size())) {
    const std::vector<Faithful> subgraphs = next_subgraphs(subgraph, budget);
    if (subgraphs.empty()) break;
    subgraph = split_graph(subgraph, subgraphs, builder);
  }
  return or_best_sequence(graph, builder.finish());
}

}  // namespace gcs::decomposition
