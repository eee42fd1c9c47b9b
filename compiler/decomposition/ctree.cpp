// C-tree decomposition (Gao and Zhang). A subgraph is faithful if it is rigid and has a primitive that the
// rest does not touch. Once it is solved, the split graph keeps only its border, and is smaller.
#include <llvm/ADT/STLExtras.h>

#include <climits>
#include <optional>

#include "compiler/decomposition/bases.h"
#include "compiler/decomposition/draft.h"
#include "compiler/decomposition/methods.h"

namespace gcs::decomposition {
namespace {

struct Faithful {
  PieceIndices pieces;
  graph::Vertices border;
  int mdof = 0;
};

/// The shortest start of the sequence that is faithful, where a step of one primitive counts with the step
/// before it.
std::optional<Faithful> first_faithful(Sequencer& sequencer) {
  const Part& part = sequencer.part();
  const ConstructionSequence& sequence = sequencer.sequence();
  const ConstructionSequence::Step* rigid = nullptr;
  int mdof = 0;
  for (std::size_t i = 0; i < sequence.steps.size(); ++i) {
    const ConstructionSequence::Step& step = sequence.steps[i];
    mdof = std::max(mdof, step.unknowns);
    if (step.pieces_end == part.pieces().size()) break;
    if (step.deficit == 0 && step.pieces_end > 1) rigid = &step;
    if (rigid == nullptr || (i + 1 < sequence.steps.size() && !sequence.steps[i + 1].coupled)) continue;
    const llvm::ArrayRef<PieceIndex> pieces(sequence.pieces.data(), rigid->pieces_end);
    if (!sequencer.budget().spend(8 * pieces.size())) break;
    graph::Vertices border = part.border(pieces);
    if (border.size() < rigid->vertices_end && part.fixes(border))
      return Faithful{{pieces.begin(), pieces.end()}, std::move(border), mdof};
    rigid = nullptr;
  }
  return std::nullopt;
}

/// Faithful subgraphs that need no coupled step and share no piece. None if one base builds the whole part in
/// that way, which then needs no split.
std::optional<std::vector<Faithful>> explicit_subgraphs(Sequencer& sequencer) {
  std::optional<std::vector<Faithful>> found(std::in_place);
  std::vector<bool> taken(sequencer.part().pieces().size());
  for_each_base(sequencer, [&](const graph::Vertices&) {
    if (sequencer.sequence().unplaced_weight == 0) {
      found.reset();
      return false;
    }
    std::optional<Faithful> faithful = first_faithful(sequencer);
    if (faithful && llvm::none_of(faithful->pieces, [&](PieceIndex index) { return taken[index]; })) {
      for (const PieceIndex index : faithful->pieces) taken[index] = true;
      found->push_back(std::move(*faithful));
    }
    return true;
  });
  return found;
}

/// The faithful subgraph with the least MDOF from any base, unless a sequence of the whole part has less.
std::optional<Faithful> easiest_subgraph(Sequencer& sequencer) {
  std::optional<Faithful> easiest;
  int best_sequence = INT_MAX;
  for_each_base(sequencer, [&](const graph::Vertices&) {
    sequencer.finish();
    best_sequence = std::min(best_sequence, sequencer.sequence().mdof());
    std::optional<Faithful> faithful = first_faithful(sequencer);
    if (faithful && (!easiest || faithful->mdof < easiest->mdof)) easiest = std::move(faithful);
    return true;
  });
  if (easiest && easiest->mdof > best_sequence) return std::nullopt;
  return easiest;
}

std::vector<Faithful> next_subgraphs(const Part& part, Budget& budget) {
  Sequencer sequencer(part, budget);
  std::optional<std::vector<Faithful>> found = explicit_subgraphs(sequencer);
  if (!found) return {};
  if (found->empty()) {
    if (std::optional<Faithful> easiest = easiest_subgraph(sequencer)) found->push_back(std::move(*easiest));
  }
  return std::move(*found);
}

/// Makes a cluster of each subgraph, and puts its measured border in its place.
Part split_graph(const Part& part, const std::vector<Faithful>& subgraphs, Draft& draft) {
  std::vector<Piece> pieces;
  std::vector<bool> solved(part.pieces().size());
  for (const Faithful& faithful : subgraphs) {
    const Node cluster = draft.add_cluster(draft.root());
    draft.move(part, faithful.pieces, cluster);
    pieces.push_back(part.rigid_piece(faithful.border, cluster));
    for (const PieceIndex index : faithful.pieces) solved[index] = true;
  }
  for (const PieceIndex index : part.piece_indices()) {
    if (!solved[index]) pieces.push_back(part.piece(index));
  }
  return part.with(std::move(pieces));
}

Decomposition ctree(const graph::WeightedGraph& graph) {
  Draft draft(graph);
  Part part = Part::whole(graph);
  Budget budget(part.size());
  part = part.with(part.pieces());
  while (budget.spend(8 * part.size())) {
    const std::vector<Faithful> subgraphs = next_subgraphs(part, budget);
    if (subgraphs.empty()) break;
    part = split_graph(part, subgraphs, draft);
  }
  return draft.finish();
}

}  // namespace

ClusterTree decompose_by_ctree(const graph::WeightedGraph& graph) {
  return or_best_sequence(graph, ctree(graph));
}

}  // namespace gcs::decomposition
