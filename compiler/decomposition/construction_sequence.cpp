#include "compiler/decomposition/construction_sequence.h"

#include <llvm/ADT/DenseSet.h>

#include <utility>

namespace gcs::decomposition {
namespace {

/// Of a sorted step. What is in a rigid piece with a body moves with it, and adds no unknown.
int unknowns_of(const Part& part, const graph::Vertices& step) {
  llvm::SmallDenseSet<graph::Vertex> counted;
  llvm::SmallDenseSet<PieceIndex> followed;
  int unknowns = part.weight(step);
  graph::Vertices bodies;
  const auto carry = [&](const Piece& piece) {
    for (const graph::Vertex vertex : piece.vertices) {
      if (!std::ranges::binary_search(step, vertex) || !counted.insert(vertex).second) continue;
      unknowns -= part.weight(vertex);
      if (part.is_body(vertex)) bodies.push_back(vertex);
    }
  };
  for (const graph::Vertex first : step) {
    if (part.is_body(first) && counted.insert(first).second) bodies.push_back(first);
    while (!bodies.empty()) {
      for (const PieceIndex index : part.pieces_at(bodies.pop_back_val())) {
        if (part.piece(index).rigid && followed.insert(index).second) carry(part.piece(index));
      }
    }
  }
  return unknowns;
}

}  // namespace

int ConstructionSequence::mdof() const {
  int most = unplaced_weight;
  for (const Step& step : steps) most = std::max(most, step.unknowns);
  return most;
}

/// One equation for each unit of a piece's weight, and one variable for each unit of a primitive's.
struct Sequencer::System {
  static constexpr graph::Vertex kPose = UINT32_MAX;

  graph::Incidences equations;
  std::vector<graph::Vertex> owners;          ///< Of each variable; `kPose` for a plate's.
  std::vector<std::uint32_t> first_variable;  ///< Of each vertex that is not placed.

  std::uint32_t add_variables(graph::Vertex owner, int count) {
    owners.insert(owners.end(), count, owner);
    return owners.size() - count;
  }
};

Sequencer::Sequencer(const Part& part, Budget& budget)
    : part_(part),
      budget_(budget),
      has_plates_(std::ranges::any_of(part.pieces(), &Piece::is_plate)),
      vertices_(part.vertex_count()),
      pieces_(part.pieces().size()) {
  for (const graph::Vertex vertex : part.vertices()) sequence_.unplaced_weight += part.weight(vertex);
  for (const Piece& piece : part.pieces()) {
    if (piece.vertices.size() == 1) vertices_[piece.vertices[0]].own += piece.weight;
  }
}

void Sequencer::reset() {
  for (const graph::Vertex vertex : sequence_.vertices) {
    vertices_[vertex].placed = false;
    sequence_.unplaced_weight += part_.weight(vertex);
    for (const PieceIndex index : part_.pieces_at(vertex)) {
      if (pieces_[index].placed == 0) continue;
      pieces_[index] = {};
      if (part_.piece(index).is_plate()) continue;
      for (const graph::Vertex other : part_.piece(index).vertices) vertices_[other].offered = 0;
    }
  }
  sequence_.steps.clear();
  sequence_.vertices.clear();
  sequence_.pieces.clear();
  deficit_ = -part_.rigid_freedom();
}

void Sequencer::start(llvm::ArrayRef<graph::Vertex> base, int unknowns) {
  reset();
  take_step(base, unknowns, false);
  propagate();
}

void Sequencer::take_step(llvm::ArrayRef<graph::Vertex> vertices, int unknowns, bool coupled) {
  for (const graph::Vertex vertex : vertices) place(vertex);
  while (!carried_.empty()) {
    const graph::Vertex vertex = carried_.back();
    carried_.pop_back();
    if (!vertices_[vertex].placed) place(vertex);
  }
  sequence_.steps.push_back({.vertices_end = static_cast<std::uint32_t>(sequence_.vertices.size()),
                             .pieces_end = static_cast<std::uint32_t>(sequence_.pieces.size()),
                             .unknowns = unknowns,
                             .coupled = coupled,
                             .deficit = deficit_});
}

void Sequencer::place(graph::Vertex vertex) {
  vertices_[vertex].placed = true;
  sequence_.vertices.push_back(vertex);
  sequence_.unplaced_weight -= part_.weight(vertex);
  deficit_ += part_.weight(vertex);
  budget_.spend(2 * part_.pieces_at(vertex).size());
  for (const PieceIndex index : part_.pieces_at(vertex)) {
    const Piece& piece = part_.piece(index);
    if (++pieces_[index].placed == piece.vertices.size()) {
      sequence_.pieces.push_back(index);
      deficit_ -= piece.weight;
    } else if (piece.is_plate()) {
      hold_plate(index, vertex);
    } else {
      offer(index);
    }
  }
}

void Sequencer::hold_plate(PieceIndex plate, graph::Vertex vertex) {
  PieceState& state = pieces_[plate];
  if (state.grip == part_.rigid_freedom()) return;
  state.held.push_back(vertex);
  const int before = std::exchange(state.grip, part_.grip(state.held));
  budget_.spend(state.held.size());
  if (state.grip == before) return;
  const graph::Vertices& vertices = part_.piece(plate).vertices;
  std::vector<graph::Vertex>& next = state.grip == part_.rigid_freedom() ? carried_ : candidates_;
  next.insert(next.end(), vertices.begin(), vertices.end());
  budget_.spend(vertices.size());
}

void Sequencer::offer(PieceIndex index) {
  const Piece& piece = part_.piece(index);
  const bool one_left = pieces_[index].placed + 1 == piece.vertices.size();
  // A wide piece is scanned for its last vertex only.
  if (!one_left && pieces_[index].placed > 1) return;
  for (const graph::Vertex vertex : piece.vertices) {
    VertexState& state = vertices_[vertex];
    if (state.placed) continue;
    if (one_left) state.offered += piece.weight;
    if (one_left || state.own > 0) candidates_.push_back(vertex);
  }
}

// Any measurement of a plate may be a constraint, so it gives a vertex all of its weight that does not go to
// stop the plate's own motion.
bool Sequencer::is_determined(graph::Vertex vertex) {
  const int weight = part_.weight(vertex);
  int offered = vertices_[vertex].own + vertices_[vertex].offered;
  if (offered >= weight || !has_plates_) return offered >= weight;
  budget_.spend(part_.pieces_at(vertex).size());
  for (const PieceIndex index : part_.pieces_at(vertex)) {
    if (pieces_[index].held.empty()) continue;
    graph::Vertices held = pieces_[index].held;
    held.push_back(vertex);
    offered += weight - (part_.grip(held) - pieces_[index].grip);
  }
  return offered >= weight;
}

void Sequencer::propagate() {
  // Placing a candidate adds more.
  for (std::size_t next = 0; next != candidates_.size();) {
    const graph::Vertex vertex = candidates_[next++];
    if (!vertices_[vertex].placed && is_determined(vertex)) take_step(vertex, part_.weight(vertex), false);
  }
  candidates_.clear();
}

// A plate is a pose with the freedom that is left to it, which gives each of its vertices. As one edge, it
// would tie together vertices that only move with it.
void Sequencer::add_equations(System& system, PieceIndex index) {
  const Piece& piece = part_.piece(index);
  if (pieces_[index].placed == piece.vertices.size()) return;
  graph::Incidences::value_type variables;
  const auto append = [&](std::uint32_t first, int count) {
    for (int i = 0; i < count; ++i) variables.push_back(first + i);
  };
  const auto add = [&](int count) {
    if (budget_.spend(count * variables.size()))
      system.equations.insert(system.equations.end(), count, variables);
  };
  const int freedom = piece.is_plate() ? part_.rigid_freedom() - pieces_[index].grip : 0;
  const std::uint32_t pose = system.add_variables(System::kPose, freedom);
  for (const graph::Vertex vertex : piece.vertices) {
    if (vertices_[vertex].placed) continue;
    append(system.first_variable[vertex], part_.weight(vertex));
    if (!piece.is_plate()) continue;
    if (part_.weight(vertex) > 1) append(pose, freedom);
    add(part_.weight(vertex));
    variables.clear();
  }
  if (!piece.is_plate()) add(piece.weight);
}

void Sequencer::finish() {
  if (sequence_.unplaced_weight == 0) return;
  System system{.first_variable = std::vector<std::uint32_t>(part_.vertex_count())};
  system.equations.reserve(sequence_.unplaced_weight);
  for (const graph::Vertex vertex : part_.vertices()) {
    if (!vertices_[vertex].placed)
      system.first_variable[vertex] = system.add_variables(vertex, part_.weight(vertex));
  }
  for (const PieceIndex index : part_.piece_indices()) add_equations(system, index);
  // Augmenting paths grow longer with the part.
  const std::size_t passes = 2 + std::min<std::size_t>(part_.size() / 1000, 30);
  if (!budget_.spend(passes * part_.size())) return;

  const graph::Weighting weighting = graph::maximal_weighting(system.equations, system.owners.size());
  std::vector<char> solved(system.owners.size());
  for (const std::vector<std::uint32_t>& set : graph::residual_sets(system.equations, weighting)) {
    graph::Vertices step;
    for (const std::uint32_t equation : set) {
      solved[weighting.variable_of[equation]] = 1;
      const graph::Vertex owner = system.owners[weighting.variable_of[equation]];
      if (owner != System::kPose && !vertices_[owner].placed) step.push_back(owner);
    }
    const bool determined = std::ranges::all_of(set, [&](std::uint32_t equation) {
      return std::ranges::all_of(system.equations[equation],
                                 [&](std::uint32_t variable) { return solved[variable]; });
    });
    if (!determined) {
      for (const std::uint32_t equation : set) solved[weighting.variable_of[equation]] = 0;
    } else if (!step.empty()) {
      sort_unique(step);
      take_step(step, unknowns_of(part_, step), step.size() > 1);
      propagate();
    }
  }
}

}  // namespace gcs::decomposition
