#include "compiler/decomposition/pebble_game.h"

#include <llvm/ADT/STLExtras.h>

#include <climits>

namespace gcs::decomposition {

PebbleGame::PebbleGame(const Subgraph& subgraph, Budget& budget)
    : subgraph_(subgraph), budget_(budget), primitives_(subgraph.vertex_count()) {
  for (const Hyperedge& hyperedge : subgraph.hyperedges())
    redundant_ += hyperedge.weight - add(hyperedge.vertices, hyperedge.weight);
}

void PebbleGame::give(std::uint32_t constraint, Vertex owner) {
  llvm::erase_value(primitives_[constraints_[constraint].owner].owned, constraint);
  constraints_[constraint].owner = owner;
  primitives_[owner].owned.push_back(constraint);
}

bool PebbleGame::fetch_pebble(llvm::ArrayRef<Vertex> vertices) {
  constexpr std::uint32_t kStart = UINT32_MAX;
  const auto reach = [&](Vertex vertex, std::uint32_t by) {
    primitives_[vertex].visit = visit_;
    primitives_[vertex].reached_by = by;
    reached_.push_back(vertex);
  };
  ++visit_;
  reached_.clear();
  for (const Vertex vertex : vertices) reach(vertex, kStart);
  for (std::size_t next = 0; next != reached_.size();) {
    for (const std::uint32_t constraint : primitives_[reached_[next++]].owned) {
      const Vertices& ends = edges_[constraints_[constraint].edge];
      budget_.spend(ends.size() / 2);
      for (Vertex end : ends) {
        if (primitives_[end].visit == visit_) continue;
        reach(end, constraint);
        if (pebbles(end) == 0) continue;
        for (std::uint32_t by = constraint; by != kStart; by = primitives_[end].reached_by) {
          const Vertex before = constraints_[by].owner;
          give(by, end);
          end = before;
        }
        return true;
      }
    }
  }
  return false;
}

int PebbleGame::gather(llvm::ArrayRef<Vertex> vertices, int enough) {
  int spare = -subgraph_.grip(vertices);
  for (const Vertex vertex : vertices) spare += pebbles(vertex);
  while (spare < enough && !budget_.spent() && fetch_pebble(vertices)) ++spare;
  return budget_.spent() ? 0 : std::clamp(spare, 0, enough);
}

int PebbleGame::room(llvm::ArrayRef<Vertex> vertices) { return gather(vertices, INT_MAX); }

int PebbleGame::add(llvm::ArrayRef<Vertex> vertices, int count) {
  const int independent = gather(vertices, count);
  if (independent > 0) edges_.emplace_back(vertices.begin(), vertices.end());
  for (int i = 0; i < independent; ++i) {
    const Vertex owner =
        *llvm::find_if(llvm::reverse(vertices), [&](Vertex own) { return pebbles(own) > 0; });
    primitives_[owner].owned.push_back(constraints_.size());
    constraints_.push_back({static_cast<std::uint32_t>(edges_.size() - 1), owner});
  }
  return independent;
}

void PebbleGame::remove(int count) {
  for (; count > 0; --count) {
    llvm::erase_value(primitives_[constraints_.back().owner].owned, constraints_.size() - 1);
    constraints_.pop_back();
  }
  edges_.resize(constraints_.empty() ? 0 : constraints_.back().edge + 1);
}

// With all the pebbles that can be fetched, what is still reached is what they depend on.
Vertices PebbleGame::well(llvm::ArrayRef<Vertex> vertices) {
  while (fetch_pebble(vertices)) {
  }
  Vertices sorted = reached_;
  std::ranges::sort(sorted);
  return sorted;
}

}  // namespace gcs::decomposition
