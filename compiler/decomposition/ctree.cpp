// C-tree decomposition (Gao and Zhang): solves faithful subgraphs, and goes on with the split graph.
#include <llvm/ADT/STLExtras.h>

#include <climits>
#include <optional>

#include "compiler/decomposition/bases.h"
#include "compiler/decomposition/faithful.h"
#include "compiler/decomposition/methods.h"

namespace gcs::decomposition {
namespace {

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
