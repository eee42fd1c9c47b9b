#include "compiler/decomposition/construction_sequence.h"

#include <llvm/ADT/DenseSet.h>

#include <utility>

namespace gcs::decomposition {
namespace {

/// Of a sorted step. What is in a rigid hyperedge with a body moves with it, and adds no unknown.
int unknowns_of(const Subgraph& subgraph, const Vertices& step) {
  llvm::SmallDenseSet<Vertex> counted;
  llvm::SmallDenseSet<HyperedgeIndex> followed;
  int unknowns = subgraph.weight(step);
  Vertices bodies;
  const auto carry = [&](const Hyperedge& hyperedge) {
    for (const Vertex vertex : hyperedge.vertices) {
      if (!std::ranges::binary_search(step, vertex) || !counted.insert(vertex).second) continue;
      unknowns -= subgraph.weight(vertex);
      if (subgraph.is_body(vertex)) bodies.push_back(vertex);
    }
  };
  for (const Vertex first : step) {
    if (subgraph.is_body(first) && counted.insert(first).second) bodies.push_back(first);
    while (!bodies.empty()) {
      for (const HyperedgeIndex index : subgraph.hyperedges_at(bodies.pop_back_val())) {
        if (subgraph.hyperedge(index).rigid && followed.insert(index).second)
          carry(subgraph.hyperedge(index));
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

/// One equation for each unit of a hyperedge's weight, and one variable for each unit of a primitive's.
struct Sequencer::System {
  static constexpr Vertex kPose = UINT32_MAX;

  graph::Incidences equations;
  std::vector<Vertex> owners;                 ///< Of each variable; `kPose` for a plate's.
  std::vector<std::uint32_t> first_variable;  ///< Of each vertex that is not placed.

  std::uint32_t add_variables(Vertex owner, int count) {
    owners.insert(owners.end(), count, owner);
    return owners.size() - count;
  }
};

Sequencer::Sequencer(const Subgraph& subgraph, Budget& budget)
    : subgraph_(subgraph),
      budget_(budget),
      has_plates_(std::ranges::any_of(subgraph.hyperedges(), &Hyperedge::is_plate)),
      vertices_(subgraph.vertex_count()),
      hyperedges_(subgraph.hyperedges().size()) {
  for (const Vertex vertex : subgraph.vertices()) sequence_.unplaced_weight += subgraph.weight(vertex);
  for (const Hyperedge& hyperedge : subgraph.hyperedges()) {
    if (hyperedge.vertices.size() == 1) vertices_[hyperedge.vertices[0]].own += hyperedge.weight;
  }
}

void Sequencer::reset() {
  for (const Vertex vertex : sequence_.vertices) {
    vertices_[vertex].placed = false;
    sequence_.unplaced_weight += subgraph_.weight(vertex);
    for (const HyperedgeIndex index : subgraph_.hyperedges_at(vertex)) {
      if (hyperedges_[index].placed == 0) continue;
      hyperedges_[index] = {};
      if (subgraph_.hyperedge(index).is_plate()) continue;
      for (const Vertex other : subgraph_.hyperedge(index).vertices) vertices_[other].offered = 0;
    }
  }
  for (const Vertex vertex : held_) vertices_[vertex].added = 0;
  held_.clear();
  sequence_.steps.clear();
  sequence_.vertices.clear();
  sequence_.hyperedges.clear();
  deficit_ = -subgraph_.rigid_freedom();
}

void Sequencer::start(llvm::ArrayRef<Vertex> base, int unknowns) {
  reset();
  take_step(base, unknowns, false);
  propagate();
}

void Sequencer::take_step(llvm::ArrayRef<Vertex> vertices, int unknowns, bool coupled) {
  for (const Vertex vertex : vertices) place(vertex);
  while (!carried_.empty()) {
    const Vertex vertex = carried_.back();
    carried_.pop_back();
    if (!vertices_[vertex].placed) place(vertex);
  }
  sequence_.steps.push_back({.vertices_end = static_cast<std::uint32_t>(sequence_.vertices.size()),
                             .hyperedges_end = static_cast<std::uint32_t>(sequence_.hyperedges.size()),
                             .unknowns = unknowns,
                             .coupled = coupled,
                             .deficit = deficit_});
}

void Sequencer::place(Vertex vertex) {
  vertices_[vertex].placed = true;
  sequence_.vertices.push_back(vertex);
  sequence_.unplaced_weight -= subgraph_.weight(vertex);
  deficit_ += subgraph_.weight(vertex) - vertices_[vertex].added;
  budget_.spend(2 * subgraph_.hyperedges_at(vertex).size());
  for (const HyperedgeIndex index : subgraph_.hyperedges_at(vertex)) {
    const Hyperedge& hyperedge = subgraph_.hyperedge(index);
    if (++hyperedges_[index].placed == hyperedge.vertices.size()) {
      sequence_.hyperedges.push_back(index);
      deficit_ -= hyperedge.weight;
    } else if (hyperedge.is_plate()) {
      hold_plate(index, vertex);
    } else {
      offer(index);
    }
  }
}

void Sequencer::hold_plate(HyperedgeIndex plate, Vertex vertex) {
  HyperedgeState& state = hyperedges_[plate];
  if (state.grip == subgraph_.rigid_freedom()) return;
  state.held.push_back(vertex);
  const int before = std::exchange(state.grip, subgraph_.grip(state.held));
  budget_.spend(state.held.size());
  if (state.grip == before) return;
  const Vertices& vertices = subgraph_.hyperedge(plate).vertices;
  std::vector<Vertex>& next = state.grip == subgraph_.rigid_freedom() ? carried_ : candidates_;
  next.insert(next.end(), vertices.begin(), vertices.end());
  budget_.spend(vertices.size());
}

void Sequencer::offer(HyperedgeIndex index) {
  const Hyperedge& hyperedge = subgraph_.hyperedge(index);
  const bool one_left = hyperedges_[index].placed + 1 == hyperedge.vertices.size();
  // A wide hyperedge is scanned for its last vertex only.
  if (!one_left && hyperedges_[index].placed > 1) return;
  for (const Vertex vertex : hyperedge.vertices) {
    VertexState& state = vertices_[vertex];
    if (state.placed) continue;
    if (one_left) state.offered += hyperedge.weight;
    if (one_left || state.own > 0) candidates_.push_back(vertex);
  }
}

// Any measurement of a plate may be a constraint, so it gives a vertex all of its weight that does not go to
// stop the plate's own motion.
int Sequencer::lacking(Vertex vertex) {
  const int weight = subgraph_.weight(vertex);
  int offered = vertices_[vertex].own + vertices_[vertex].offered + vertices_[vertex].added;
  if (offered >= weight || !has_plates_) return weight - offered;
  budget_.spend(subgraph_.hyperedges_at(vertex).size());
  for (const HyperedgeIndex index : subgraph_.hyperedges_at(vertex)) {
    if (hyperedges_[index].held.empty()) continue;
    Vertices held = hyperedges_[index].held;
    held.push_back(vertex);
    offered += weight - (subgraph_.grip(held) - hyperedges_[index].grip);
  }
  return weight - offered;
}

void Sequencer::hold(Vertex vertex, int weight) {
  vertices_[vertex].added += weight;
  held_.push_back(vertex);
  candidates_.push_back(vertex);
  propagate();
}

void Sequencer::propagate() {
  // Placing a candidate adds more.
  for (std::size_t next = 0; next != candidates_.size();) {
    const Vertex vertex = candidates_[next++];
    if (!vertices_[vertex].placed && lacking(vertex) <= 0) take_step(vertex, subgraph_.weight(vertex), false);
  }
  candidates_.clear();
}

// A plate is a pose with the freedom that is left to it, which gives each of its vertices. As one edge, it
// would tie together vertices that only move with it.
void Sequencer::add_equations(System& system, HyperedgeIndex index) {
  const Hyperedge& hyperedge = subgraph_.hyperedge(index);
  if (hyperedges_[index].placed == hyperedge.vertices.size()) return;
  graph::Incidences::value_type variables;
  const auto append = [&](std::uint32_t first, int count) {
    for (int i = 0; i < count; ++i) variables.push_back(first + i);
  };
  const auto add = [&](int count) {
    if (budget_.spend(count * variables.size()))
      system.equations.insert(system.equations.end(), count, variables);
  };
  const int freedom = hyperedge.is_plate() ? subgraph_.rigid_freedom() - hyperedges_[index].grip : 0;
  const std::uint32_t pose = system.add_variables(System::kPose, freedom);
  for (const Vertex vertex : hyperedge.vertices) {
    if (vertices_[vertex].placed) continue;
    append(system.first_variable[vertex], subgraph_.weight(vertex));
    if (!hyperedge.is_plate()) continue;
    if (subgraph_.weight(vertex) > 1) append(pose, freedom);
    add(subgraph_.weight(vertex));
    variables.clear();
  }
  if (!hyperedge.is_plate()) add(hyperedge.weight);
}

void Sequencer::finish() {
  if (sequence_.unplaced_weight == 0) return;
  System system{.first_variable = std::vector<std::uint32_t>(subgraph_.vertex_count())};
  system.equations.reserve(sequence_.unplaced_weight);
  for (const Vertex vertex : subgraph_.vertices()) {
    if (!vertices_[vertex].placed)
      system.first_variable[vertex] = system.add_variables(vertex, subgraph_.weight(vertex));
  }
  for (const HyperedgeIndex index : subgraph_.hyperedge_indices()) add_equations(system, index);
  for (const Vertex vertex : subgraph_.vertices()) {
    if (vertices_[vertex].placed || vertices_[vertex].added == 0) continue;
    const auto own = llvm::seq<std::uint32_t>(system.first_variable[vertex],
                                              system.first_variable[vertex] + subgraph_.weight(vertex));
    system.equations.insert(system.equations.end(), vertices_[vertex].added, {own.begin(), own.end()});
  }
  // Augmenting paths grow longer with the subgraph.
  const std::size_t passes = 2 + std::min<std::size_t>(subgraph_.size() / 1000, 30);
  if (!budget_.spend(passes * subgraph_.size())) return;

  const graph::Weighting weighting = graph::maximal_weighting(system.equations, system.owners.size());
  std::vector<char> solved(system.owners.size());
  for (const std::vector<std::uint32_t>& set : graph::residual_sets(system.equations, weighting)) {
    Vertices step;
    for (const std::uint32_t equation : set) {
      solved[weighting.variable_of[equation]] = 1;
      const Vertex owner = system.owners[weighting.variable_of[equation]];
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
      take_step(step, unknowns_of(subgraph_, step), step.size() > 1);
      propagate();
    }
  }
}

}  // namespace gcs::decomposition
