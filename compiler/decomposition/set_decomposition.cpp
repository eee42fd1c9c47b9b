#include "compiler/decomposition/set_decomposition.h"

#include <functional>

#include "compiler/decomposition/cuts.h"
#include "compiler/decomposition/methods.h"

namespace gcs::decomposition {
namespace {

/// The first set lies between the first two hinges, and so on around.
SetDecomposition hinged_at(Vertex a, Vertex b, Vertex c) {
  return {Subset{.kept = {a, b}}, Subset{.kept = {b, c}}, Subset{.kept = {c, a}}};
}

void add(Subset& set, const Bridge& bridge) {
  set.hyperedges.append(bridge.hyperedges);
  if (bridge.hyperedges.empty()) set.kept.append(bridge.inner);
}

/// Half of the components make one set and half another, and the third set is a new pair between them.
SetDecomposition between_components(std::vector<Bridge> components) {
  std::ranges::stable_sort(components, std::greater(),
                           [](const Bridge& bridge) { return bridge.inner.size(); });
  const std::size_t half = (components.size() + 1) / 2;
  const Vertices& first = components[0].inner;
  SetDecomposition sets =
      hinged_at(first[0], first.size() > 1 ? first[1] : components[1].inner[0], components[half].inner[0]);
  for (std::size_t i = 0; i < components.size(); ++i) add(sets[i < half ? 0 : 1], components[i]);
  return sets;
}

/// Likewise for the superblocks at an articulation vertex.
SetDecomposition around_articulation(const Subgraph& subgraph, Vertex articulation) {
  std::vector<Bridge> blocks = bridges_of(subgraph, articulation);
  const auto on_it =
      std::ranges::stable_partition(blocks, [](const Bridge& block) { return !block.inner.empty(); });
  const std::size_t half = (blocks.size() - on_it.size()) / 2;
  SetDecomposition sets = hinged_at(blocks[0].inner[0], articulation, blocks[half].inner[0]);
  for (std::size_t i = 0; i < blocks.size(); ++i) add(sets[i < half ? 0 : 1], blocks[i]);
  return sets;
}

/// The fundamental cycles of a breadth-first tree of a connected subgraph. A cycle that goes once around
/// three hinges is a sum of these, so one of these passes all three.
class FundamentalCycles {
 public:
  explicit FundamentalCycles(const Subgraph& subgraph)
      : parents_(subgraph.vertex_count()), depths_(subgraph.vertex_count()) {
    std::vector<bool> followed(subgraph.hyperedges().size());
    std::vector<Vertex> reached{0};
    depths_[0] = 1;
    for (std::size_t next = 0; next != reached.size();) {
      const Vertex from = reached[next++];
      for (const HyperedgeIndex index : subgraph.hyperedges_at(from)) {
        if (followed[index]) continue;
        followed[index] = true;
        for (const Vertex to : subgraph.hyperedge(index).vertices) follow(from, to, reached);
      }
    }
  }

  std::size_t size() const { return chords_.size(); }

  Vertices operator[](std::size_t i) const {
    auto [a, b] = chords_[i];
    Vertices up;
    Vertices down;
    while (a != b) {
      const bool from_a = depths_[a] >= depths_[b];
      Vertex& deeper = from_a ? a : b;
      (from_a ? up : down).push_back(deeper);
      deeper = parents_[deeper];
    }
    up.push_back(a);
    up.append(down.rbegin(), down.rend());
    return up;
  }

 private:
  void follow(Vertex from, Vertex to, std::vector<Vertex>& reached) {
    if (depths_[to] == 0) {
      parents_[to] = from;
      depths_[to] = depths_[from] + 1;
      reached.push_back(to);
    } else if (to != from) {
      chords_.push_back({from, to});
    }
  }

  std::vector<Vertex> parents_;
  std::vector<std::uint32_t> depths_;  ///< Counted from 1.
  std::vector<std::array<Vertex, 2>> chords_;
};

/// Where a bridge is attached, counted around a cycle from its first hinge.
struct Span {
  std::uint32_t low = UINT32_MAX;  ///< The first hinge itself apart.
  std::uint32_t high = 0;
  bool at_hinge = false;
};

/// Two more hinges: positions that no bridge passes over, with none between them that also has the first.
/// The three then lie on one face of the bridges' embedding.
std::optional<std::array<std::uint32_t, 2>> other_hinges(llvm::ArrayRef<Span> spans, std::uint32_t length) {
  llvm::SmallVector<std::uint32_t, 16> reach(length);
  llvm::SmallVector<std::uint32_t, 16> tied_reach(length);
  for (const Span& span : spans) {
    if (span.high == 0) continue;
    reach[span.low] = std::max(reach[span.low], span.high);
    if (span.at_hinge) tied_reach[span.low] = std::max(tied_reach[span.low], span.high);
  }
  for (std::uint32_t second = 1; second + 1 < length;) {
    std::uint32_t third = second + 1;
    bool tied = false;
    for (std::uint32_t position = second; position < third; ++position) {
      third = std::max(third, reach[position]);
      tied = tied || tied_reach[position] > second;
    }
    if (!tied) return {{second, third}};
    second = third;
  }
  return std::nullopt;
}

std::optional<SetDecomposition> by_cycle(const Subgraph& subgraph, const Vertices& cycle, Budget& budget) {
  const std::uint32_t length = cycle.size();
  const std::vector<Bridge> bridges = bridges_of(subgraph, cycle);
  std::vector<std::uint32_t> positions(subgraph.vertex_count());
  std::vector<Span> spans(bridges.size());
  for (std::uint32_t first = 0; first + 2 < length && budget.spend(length + (2 * bridges.size())); ++first) {
    const auto at = [&](std::uint32_t position) { return cycle[(first + position) % length]; };
    for (std::uint32_t position = 0; position < length; ++position) positions[at(position)] = position;
    std::ranges::transform(bridges, spans.begin(), [&](const Bridge& bridge) {
      Span span;
      for (const Vertex vertex : bridge.attachments) {
        span.at_hinge = span.at_hinge || positions[vertex] == 0;
        if (positions[vertex] != 0) span.low = std::min(span.low, positions[vertex]);
        span.high = std::max(span.high, positions[vertex]);
      }
      return span;
    });
    const auto hinges = other_hinges(spans, length);
    if (!hinges) continue;
    const auto [second, third] = *hinges;
    SetDecomposition sets = hinged_at(at(0), at(second), at(third));
    for (std::size_t i = 0; i < bridges.size(); ++i) {
      const std::size_t later = spans[i].low >= third ? 2 : 1;
      add(sets[spans[i].high <= second ? 0 : later], bridges[i]);
    }
    return sets;
  }
  return std::nullopt;
}

std::optional<SetDecomposition> by_cycles(const Subgraph& subgraph, Budget& budget) {
  const FundamentalCycles cycles(subgraph);
  // The longest first: in a large subgraph, a short cycle mostly lies within one set.
  std::vector<std::pair<std::size_t, std::size_t>> by_length;
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    by_length.emplace_back(cycles[i].size(), i);
    if (!budget.spend(by_length.back().first)) return std::nullopt;
  }
  std::ranges::sort(by_length, std::greater());
  for (const auto& [length, i] : by_length) {
    if (length < 3 || !budget.spend(2 * subgraph.size())) break;
    if (std::optional<SetDecomposition> sets = by_cycle(subgraph, cycles[i], budget)) return sets;
  }
  return std::nullopt;
}

}  // namespace

std::optional<SetDecomposition> find_set_decomposition(const Subgraph& subgraph, Budget& budget) {
  if (subgraph.vertex_count() < 3) return std::nullopt;
  if (std::vector<Bridge> components = bridges_of(subgraph, {}); components.size() > 1)
    return between_components(std::move(components));
  std::optional<SetDecomposition> sets;
  for_each_separating_tuple(subgraph, 1, budget, [&](llvm::ArrayRef<Vertex> tuple) {
    sets = around_articulation(subgraph, tuple[0]);
    return false;
  });
  return sets ? sets : by_cycles(subgraph, budget);
}

std::optional<std::array<std::vector<Vertex>, 3>> set_decomposition(const WeightedGraph& graph) {
  const Subgraph whole = Subgraph::whole(graph);
  Budget budget(whole.size());
  const std::optional<SetDecomposition> found = find_set_decomposition(whole, budget);
  if (!found) return std::nullopt;
  std::array<std::vector<Vertex>, 3> sets;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    Vertices vertices = (*found)[i].kept;
    for (const HyperedgeIndex index : (*found)[i].hyperedges)
      vertices.append(whole.hyperedge(index).vertices);
    sort_unique(vertices);
    sets[i].assign(vertices.begin(), vertices.end());
  }
  return sets;
}

}  // namespace gcs::decomposition
