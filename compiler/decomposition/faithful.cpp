#include "compiler/decomposition/faithful.h"

#include <llvm/ADT/STLExtras.h>

namespace gcs::decomposition {
namespace {

// What was placed by added constraints alone is in none of the hyperedges.
Vertices widened_border(const Subgraph& subgraph, llvm::ArrayRef<Vertex> vertices,
                        HyperedgeIndices hyperedges) {
  std::ranges::sort(hyperedges);
  const auto is_inside = [&](HyperedgeIndex index) { return std::ranges::binary_search(hyperedges, index); };
  Vertices border;
  Vertices inner;
  for (const Vertex vertex : vertices)
    (llvm::all_of(subgraph.hyperedges_at(vertex), is_inside) ? inner : border).push_back(vertex);
  while (!inner.empty() && !subgraph.fixes(border)) border.push_back(inner.pop_back_val());
  std::ranges::sort(border);
  return border;
}

}  // namespace

std::optional<Faithful> first_faithful(Sequencer& sequencer, bool widen) {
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
    if (!sequencer.budget().spend(8 * static_cast<std::size_t>(rigid->hyperedges_end))) break;
    HyperedgeIndices hyperedges(sequence.hyperedges.begin(),
                                sequence.hyperedges.begin() + rigid->hyperedges_end);
    Vertices border =
        widen ? widened_border(subgraph, {sequence.vertices.data(), rigid->vertices_end}, hyperedges)
              : subgraph.border(hyperedges);
    // Cutting off the body that it starts from, and nothing else, leaves the same problem.
    const Vertex first = sequence.vertices[0];
    const std::size_t idle = subgraph.is_body(first) && !llvm::is_contained(border, first) ? 1 : 0;
    if (border.size() + idle < rigid->vertices_end && subgraph.fixes(border))
      return Faithful{std::move(hyperedges), rigid->vertices_end, std::move(border), mdof};
    rigid = nullptr;
  }
  return std::nullopt;
}

Subgraph split_graph(const Subgraph& subgraph, std::span<const Faithful> subgraphs, TreeBuilder& builder,
                     llvm::ArrayRef<Vertex> kept) {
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
  return subgraph.with(std::move(hyperedges), kept);
}

}  // namespace gcs::decomposition
