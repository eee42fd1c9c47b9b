// Minimally rigid graphs of points in the plane, by Henneberg's two moves.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <set>
#include <vector>

#include "tests/random.h"

namespace gcs::test {

struct BarGraph {
  using Bar = std::array<std::uint32_t, 2>;

  std::uint32_t points = 2;
  std::vector<Bar> bars{{0, 1}};  ///< The lower point first.

  /// With a new point on two bars.
  BarGraph with_ear(std::uint32_t a, std::uint32_t b) const {
    BarGraph next{points + 1, bars};
    next.bars.insert(next.bars.end(), {{a, points}, {b, points}});
    return next;
  }

  /// With a new point that divides a bar and is tied to a third point.
  BarGraph with_split(std::size_t bar, std::uint32_t third) const {
    BarGraph next = with_ear(bars[bar][0], bars[bar][1]);
    next.bars[bar] = {third, points};
    return next;
  }
};

/// The same for two graphs of as many points, 8 at most, just when they are isomorphic.
inline std::uint64_t canonical_form(const BarGraph& graph) {
  // Only points of the same colour need to change places.
  std::vector<std::uint64_t> colours(graph.points, 1);
  for (int round = 0; round < 3; ++round) {
    std::vector<std::uint64_t> next = colours;
    for (const auto& [a, b] : graph.bars) {
      next[a] += 31 * colours[b] * colours[b];
      next[b] += 31 * colours[a] * colours[a];
    }
    colours = next;
  }
  std::vector<std::uint32_t> order(graph.points);
  std::iota(order.begin(), order.end(), 0);
  const auto colour_of = [&](std::uint32_t point) { return colours[point]; };
  std::ranges::stable_sort(order, {}, colour_of);
  const auto permute = [&] {
    for (auto first = order.begin(); first != order.end();) {
      const auto last = std::ranges::upper_bound(first, order.end(), colours[*first], {}, colour_of);
      if (std::next_permutation(first, last)) return true;
      first = last;
    }
    return false;
  };
  std::uint64_t least = UINT64_MAX;
  do {
    std::array<std::uint32_t, 8> places{};
    for (std::uint32_t i = 0; i < graph.points; ++i) places[order[i]] = i;
    std::uint64_t form = 0;
    for (const auto& [a, b] : graph.bars)
      form |= std::uint64_t{1} << ((8 * std::min(places[a], places[b])) + std::max(places[a], places[b]));
    least = std::min(least, form);
  } while (permute());
  return least;
}

/// One of each shape, of 2 to 8 points.
inline std::vector<BarGraph> laman_graphs(std::uint32_t points) {
  if (points == 2) return {BarGraph()};
  std::vector<BarGraph> graphs;
  std::set<std::uint64_t> forms;
  const auto add = [&](const BarGraph& graph) {
    if (forms.insert(canonical_form(graph)).second) graphs.push_back(graph);
  };
  for (const BarGraph& smaller : laman_graphs(points - 1)) {
    for (std::uint32_t a = 0; a < smaller.points; ++a) {
      for (std::uint32_t b = 0; b < a; ++b) add(smaller.with_ear(b, a));
      for (std::size_t bar = 0; bar < smaller.bars.size(); ++bar) {
        if (smaller.bars[bar][0] != a && smaller.bars[bar][1] != a) add(smaller.with_split(bar, a));
      }
    }
  }
  return graphs;
}

/// The more splits, the less of it can be built a point at a time.
inline BarGraph random_laman_graph(Random& random, std::uint32_t points, double share_of_splits) {
  BarGraph graph;
  while (graph.points < points) {
    const std::uint32_t a = random.below(graph.points);
    if (random.chance(share_of_splits) && graph.points > 2) {
      const std::size_t bar = random.below(graph.bars.size());
      if (graph.bars[bar][0] != a && graph.bars[bar][1] != a) graph = graph.with_split(bar, a);
    } else if (const std::uint32_t b = random.below(graph.points); a != b) {
      graph = graph.with_ear(a, b);
    }
  }
  return graph;
}

/// The same shape, with its points and bars in another order.
inline BarGraph shuffled(Random& random, BarGraph graph) {
  const auto shuffle = [&](auto& items) {
    for (std::uint32_t count = items.size(); count > 1; --count)
      std::swap(items[count - 1], items[random.below(count)]);
  };
  std::vector<std::uint32_t> names(graph.points);
  std::iota(names.begin(), names.end(), 0);
  shuffle(names);
  shuffle(graph.bars);
  for (auto& bar : graph.bars)
    bar = {std::min(names[bar[0]], names[bar[1]]), std::max(names[bar[0]], names[bar[1]])};
  return graph;
}

}  // namespace gcs::test
