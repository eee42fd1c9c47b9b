// Faithful subgraphs (Gao and Zhang): rigid ones with a primitive that the rest does not touch. Once one is
// solved, the split graph keeps only its border, and is smaller.
#pragma once

#include <optional>
#include <span>

#include "compiler/decomposition/construction_sequence.h"
#include "compiler/decomposition/tree_builder.h"

namespace gcs::decomposition {

struct Faithful {
  HyperedgeIndices hyperedges;
  std::uint32_t vertex_count = 0;  ///< The first so many of the sequence.
  Vertices border;
  int mdof = 0;
};

/// The shortest start of the sequence that is faithful, where a step of one primitive counts with the step
/// before it. With `widen`, a border that does not fix it gets more vertices, to add constraints to.
std::optional<Faithful> first_faithful(Sequencer& sequencer, bool widen = false);

/// Makes a cluster of each subgraph, and puts its measured border in its place. `kept` are in no hyperedge.
Subgraph split_graph(const Subgraph& subgraph, std::span<const Faithful> subgraphs, TreeBuilder& builder,
                     llvm::ArrayRef<Vertex> kept = {});

}  // namespace gcs::decomposition
