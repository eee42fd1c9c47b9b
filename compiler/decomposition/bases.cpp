#include "compiler/decomposition/bases.h"

#include <llvm/ADT/STLExtras.h>

#include <functional>
#include <utility>

namespace gcs::decomposition {
namespace {

/// The bodies and the rigid pieces, the bulkiest first.
std::vector<std::pair<int, graph::Vertices>> ready_bases(const Part& part) {
  std::vector<std::pair<int, graph::Vertices>> bases;
  for (const Piece& piece : part.pieces()) {
    if (!piece.rigid) continue;
    const auto* body =
        llvm::find_if(piece.vertices, [&](graph::Vertex vertex) { return part.is_body(vertex); });
    const bool by_body = piece.is_plate() && body != piece.vertices.end();
    bases.emplace_back(piece.bulk, by_body ? graph::Vertices{*body} : piece.vertices);
  }
  for (const graph::Vertex vertex : part.vertices()) {
    if (part.is_body(vertex)) bases.emplace_back(part.rigid_freedom(), graph::Vertices{vertex});
  }
  std::ranges::stable_sort(bases, std::greater(), &std::pair<int, graph::Vertices>::first);
  return bases;
}

/// What a piece says of the shape of a sorted set.
int weight_within(const Part& part, const Piece& piece, const graph::Vertices& set) {
  graph::Vertices common;
  for (const graph::Vertex vertex : set) {
    if (std::ranges::binary_search(piece.vertices, vertex)) common.push_back(vertex);
  }
  if (common.size() == piece.vertices.size()) return piece.weight;
  return piece.is_plate() ? part.weight(common) - part.grip(common) : 0;
}

class BaseSearch {
 public:
  BaseSearch(Sequencer& sequencer, llvm::function_ref<bool(const graph::Vertices&)> visit)
      : sequencer_(sequencer), part_(sequencer.part()), visit_(visit), reached_by_(part_.vertex_count()) {}

  void run() {
    for (const auto& [bulk, base] : ready_bases(part_)) {
      if (!is_reached(base) && !start(base, 0)) return;
    }
    for (const Piece& piece : part_.pieces()) {
      if (!piece.rigid && piece.vertices.size() <= 3 && !grow(piece.vertices)) return;
    }
  }

 private:
  bool is_reached(const graph::Vertices& base) const {
    const std::uint32_t first = reached_by_[base[0]];
    return first != 0 &&
           llvm::all_of(base, [&](graph::Vertex vertex) { return reached_by_[vertex] == first; });
  }

  bool is_rigid(const graph::Vertices& set) {
    PieceIndices near;
    for (const graph::Vertex vertex : set) llvm::append_range(near, part_.pieces_at(vertex));
    sequencer_.budget().spend(4 * near.size());
    sort_unique(near);
    int deficit = part_.weight(set) - part_.rigid_freedom();
    for (const PieceIndex index : near) deficit -= weight_within(part_, part_.piece(index), set);
    return deficit == 0 && part_.fixes(set);
  }

  /// These three return whether to go on.
  bool start(const graph::Vertices& base, int unknowns) {
    sequencer_.start(base, unknowns);
    ++count_;
    for (const graph::Vertex vertex : sequencer_.sequence().vertices) reached_by_[vertex] = count_;
    return visit_(base) && !sequencer_.budget().spent();
  }

  bool start_if_rigid(const graph::Vertices& set) {
    if (is_reached(set) || !is_rigid(set)) return sequencer_.budget().spend(1);
    return start(set, part_.weight(set) - part_.rigid_freedom());
  }

  /// Tries the vertices of a piece, and those of a pair with each third that may close a triangle.
  bool grow(const graph::Vertices& seed) {
    if (!start_if_rigid(seed)) return false;
    if (seed.size() != 2) return true;
    const graph::Vertex end =
        part_.pieces_at(seed[0]).size() <= part_.pieces_at(seed[1]).size() ? seed[0] : seed[1];
    for (const PieceIndex index : part_.pieces_at(end)) {
      for (const graph::Vertex third : part_.piece(index).vertices) {
        graph::Vertices triple{seed[0], seed[1], third};
        sort_unique(triple);
        if (triple.size() == 3 && !start_if_rigid(triple)) return false;
      }
    }
    return true;
  }

  Sequencer& sequencer_;
  const Part& part_;
  llvm::function_ref<bool(const graph::Vertices&)> visit_;
  std::vector<std::uint32_t> reached_by_;  ///< The last base that reached each vertex, counted from 1.
  std::uint32_t count_ = 0;
};

}  // namespace

void for_each_base(Sequencer& sequencer, llvm::function_ref<bool(const graph::Vertices&)> visit) {
  BaseSearch(sequencer, visit).run();
}

BestBase best_base(const Part& part) {
  Budget budget(part.size());
  Sequencer sequencer(part, budget);
  BestBase best{.mdof = std::max(0, sequencer.sequence().unplaced_weight - part.rigid_freedom())};
  double least_work = 0;
  for_each_base(sequencer, [&](const graph::Vertices& base) {
    sequencer.finish();
    const ConstructionSequence& sequence = sequencer.sequence();
    const auto squared = [](double count) { return count * count; };
    double work = squared(sequence.unplaced_weight);
    for (const auto& step : sequence.steps) work += step.coupled ? squared(step.unknowns) : 0;
    if (best.base.empty() || std::pair(sequence.mdof(), work) < std::pair(best.mdof, least_work)) {
      best = {base, sequence.mdof()};
      least_work = work;
    }
    return least_work > 0;
  });
  return best;
}

}  // namespace gcs::decomposition
