#include "compiler/decomposition/completing_sequence.h"

#include <llvm/ADT/STLExtras.h>

namespace gcs::decomposition {
namespace {

/// Of those next to the primitive and to its neighbours, and then of the latest and of the first.
constexpr std::size_t kMostNear = 12;
constexpr std::size_t kMostFar = 4;

}  // namespace

void CompletingSequence::extend_frontier() {
  const Subgraph& subgraph = sequencer_.subgraph();
  const auto list = [&](Vertex vertex) {
    if (!sequencer_.is_placed(vertex) && joiner_->can_join(subgraph.name(vertex)) &&
        listed_.insert(vertex).second)
      frontier_.push_back(vertex);
  };
  for (; seen_ < sequencer_.sequence().vertices.size(); ++seen_) {
    for (const HyperedgeIndex index : subgraph.hyperedges_at(sequencer_.sequence().vertices[seen_])) {
      sequencer_.budget().spend(subgraph.hyperedge(index).vertices.size());
      llvm::for_each(subgraph.hyperedge(index).vertices, list);
    }
  }
  std::erase_if(frontier_, [&](Vertex vertex) { return sequencer_.is_placed(vertex); });
  for (; frontier_.empty() && next_stray_ < subgraph.vertex_count(); ++next_stray_) list(next_stray_);
}

// Algorithm 3.5: a line takes an angle if it can, since angles are the more often solved explicitly.
Vertices CompletingSequence::partners_of(Vertex vertex) const {
  const Subgraph& subgraph = sequencer_.subgraph();
  Vertices partners;
  const auto offer = [&](Vertex other) {
    if (sequencer_.is_placed(other) && !llvm::is_contained(partners, other)) partners.push_back(other);
  };
  const auto offer_neighbours = [&](Vertex of) {
    for (const HyperedgeIndex index : subgraph.hyperedges_at(of).take_back(kMostNear)) {
      if (partners.size() < kMostNear)
        llvm::for_each(llvm::makeArrayRef(subgraph.hyperedge(index).vertices).take_back(kMostNear), offer);
    }
  };
  offer_neighbours(vertex);
  for (const Vertex neighbour : Vertices(partners)) offer_neighbours(neighbour);
  const llvm::ArrayRef<Vertex> placed = sequencer_.sequence().vertices;
  llvm::for_each(llvm::reverse(placed.take_back(kMostFar)), offer);
  llvm::for_each(placed.take_front(kMostFar), offer);
  const auto is_line = [&](Vertex own) { return joiner_->is_line(subgraph.name(own)); };
  std::ranges::stable_partition(partners, [&](Vertex other) { return is_line(other) == is_line(vertex); });
  return partners;
}

// The paper asks only that the partner be new to it. That is not enough at the hinge of a rigid part.
bool CompletingSequence::add_constraints(Vertex vertex) {
  const Subgraph& subgraph = sequencer_.subgraph();
  const int lacking = sequencer_.lacking(vertex);
  int added = 0;
  for (const Vertex partner : partners_of(vertex)) {
    if (added < lacking)
      added += joiner_->join(subgraph.name(vertex), subgraph.name(partner), lacking - added);
  }
  if (added > 0) sequencer_.hold(vertex, added);
  return added > 0;
}

bool CompletingSequence::place_determined() {
  const int unplaced = sequencer_.sequence().unplaced_weight;
  sequencer_.finish();
  return sequencer_.sequence().unplaced_weight < unplaced;
}

// Algorithm 3.4. A primitive with no room for a constraint belongs to a residual set that needs none.
bool CompletingSequence::advance() {
  while (joiner_ != nullptr && sequencer_.sequence().unplaced_weight > 0) {
    extend_frontier();
    if (frontier_.empty() || !sequencer_.budget().spend(frontier_.size())) break;
    const auto next =
        std::ranges::min_element(frontier_, {}, [&](Vertex own) { return sequencer_.lacking(own); });
    if (add_constraints(*next) || place_determined()) return true;
    listed_.erase(*next);
    frontier_.erase(next);
  }
  return place_determined();
}

}  // namespace gcs::decomposition
