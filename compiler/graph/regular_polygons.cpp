#include "compiler/graph/regular_polygons.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "compiler/support/disjoint_sets.h"

namespace gcs::graph {
namespace {

/// A point with more spans is not looked at as a corner, which keeps the search linear.
constexpr std::size_t kBusiestCorner = 16;

/// The other end of a span, and the class of the lengths that are stated equal to its own.
struct Neighbour {
  EntityId point;
  std::uint32_t length;
};

class PolygonFinder {
 public:
  PolygonFinder(ConstraintGraph& graph, const Departures& departures)
      : graph_(graph), departures_(departures) {}

  void run();

 private:
  bool sort_lengths();
  /// `corners` are sorted, and equally far from the centre.
  void find_rings(EntityId center, const std::vector<EntityId>& corners, bool radius_is_given);
  void add_ring(EntityId center, const std::vector<EntityId>& ring, StatementId statement);

  ConstraintGraph& graph_;
  const Departures& departures_;
  Store<EntityId, llvm::SmallVector<Neighbour, 4>> neighbours_;
  /// By class: one of the statements that make two measured lengths equal.
  llvm::DenseMap<std::uint32_t, StatementId> statements_;
  /// Likewise, one of those that give a length its value.
  llvm::DenseMap<std::uint32_t, StatementId> dimensions_;
};

bool PolygonFinder::sort_lengths() {
  const Formulas& formulas = *graph_.formulas;
  const auto is_length = [&](Slot slot) { return !formulas.is_measured(slot) || graph_.is_leaf(slot); };
  std::vector<const Equation*> equalities;
  const auto sides = [&](const Equation* equation) { return formulas.operands(equation->value.slot()); };
  for (const Equation& equation : graph_.equations) {
    const Slot slot = equation.value.slot();
    const bool subtracts =
        formulas.kind(slot) == Formulas::Kind::Operation && formulas.instruction(slot).op == Op::Subtract;
    if (!equation.is_turn && subtracts && std::ranges::all_of(sides(&equation), is_length))
      equalities.push_back(&equation);
  }
  const auto is_mutual = [&](const Equation* equation) {
    return equation->role == Equation::Role::Stated && equation->choice_count == 0 &&
           std::ranges::all_of(sides(equation),
                               [&](Slot slot) { return graph_.quantities.count(slot) != 0; });
  };
  const auto gives_value = [&](const Equation* equation) {
    return !formulas.is_measured(sides(equation)[0]) || !formulas.is_measured(sides(equation)[1]);
  };
  if (std::ranges::all_of(equalities, gives_value)) return false;

  DisjointSets classes(formulas.size());
  for (const Equation* equation : equalities) classes.join(sides(equation)[0], sides(equation)[1]);
  for (const Equation* equation : equalities) {
    if (is_mutual(equation)) statements_[classes.find(sides(equation)[0])] = equation->statement;
    if (gives_value(equation)) dimensions_[classes.find(sides(equation)[0])] = equation->statement;
  }
  std::map<Slot, RayId> lengths;
  for (const auto& [slot, quantity] : graph_.quantities) {
    if (quantity.kind == Quantity::Kind::Length) lengths[slot] = quantity.ray.id;
  }
  neighbours_.resize(graph_.model->entities.size());
  for (const auto& [slot, id] : lengths) {
    const RayRecord& span = graph_.rays[id];
    neighbours_[span.from].push_back({span.to, classes.find(slot)});
    neighbours_[span.to].push_back({span.from, classes.find(slot)});
  }
  return true;
}

void PolygonFinder::add_ring(EntityId center, const std::vector<EntityId>& ring, StatementId statement) {
  const auto spoke = [&](std::size_t i) {
    return graph_.position(ring[i % ring.size()]) - graph_.position(center);
  };
  std::vector<double> steps;
  double total = 0;
  for (std::size_t i = 0; i < ring.size(); ++i)
    total += steps.emplace_back(angle_between(spoke(i), spoke(i + 1)).value());
  double step = 360 * std::round(total / 360) / static_cast<double>(ring.size());
  if (std::ranges::any_of(steps, [&](double drawn) { return !(drawn * step > 0); })) {
    // What is guessed shows nothing.
    if (std::ranges::all_of(ring, [&](EntityId corner) { return graph_.sketch.geometry[corner].given; }))
      return;
    step = std::copysign(360, total) / static_cast<double>(ring.size());
  }

  graph_.sides.push_back({Choice::Kind::Side, statement.index, 0});
  if (departures_.alternative(graph_.sides.back()) != 0) return;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const TermVec2 off =
        spoke(i) - rotate(spoke(0), heading(graph_.formulas->constant(step * static_cast<double>(i))));
    for (const Term component : {off.x, off.y}) {
      graph_.equations.add(
          {.value = component, .role = Equation::Role::Implied, .statement = statement, .choice_count = 1});
    }
  }
}

// Where the radius and the chords all have their values, each corner follows from the last without this.
void PolygonFinder::find_rings(EntityId center, const std::vector<EntityId>& corners, bool radius_is_given) {
  const auto statement_of = [&](std::uint32_t length) {
    return statements_.count(length) != 0 || radius_is_given ? statements_.lookup(length)
                                                             : dimensions_.lookup(length);
  };
  // By class and corner.
  std::map<std::pair<std::uint32_t, EntityId>, llvm::SmallVector<EntityId, 2>> chords;
  for (const EntityId corner : corners) {
    for (const auto& [other, length] : neighbours_[corner]) {
      if (statement_of(length) && std::ranges::binary_search(corners, other))
        chords[{length, corner}].push_back(other);
    }
  }
  while (!chords.empty()) {
    const auto [length, start] = chords.begin()->first;
    std::vector<EntityId> ring;
    EntityId next = start;
    for (auto node = chords.extract({length, next}); node && node.mapped().size() == 2;
         node = chords.extract({length, next})) {
      const EntityId onward = node.mapped()[!ring.empty() && node.mapped()[0] == ring.back() ? 1 : 0];
      ring.push_back(std::exchange(next, onward));
    }
    // A triangle of given sides is rigid by itself.
    if (ring.size() > (statements_.count(length) != 0 ? 2U : 3U) && next == start)
      add_ring(center, ring, statement_of(length));
  }
}

void PolygonFinder::run() {
  if (!sort_lengths()) return;
  for (const EntityId center : neighbours_.ids()) {
    if (neighbours_[center].size() < 3) continue;
    std::map<std::uint32_t, std::vector<EntityId>> circles;
    for (const auto& [point, length] : neighbours_[center]) {
      if (neighbours_[point].size() <= kBusiestCorner) circles[length].push_back(point);
    }
    for (auto& [length, corners] : circles) {
      std::ranges::sort(corners);
      if (corners.size() > 2) find_rings(center, corners, dimensions_.count(length) != 0);
    }
  }
}

}  // namespace

void imply_regular_polygons(ConstraintGraph& graph, const Departures& departures) {
  PolygonFinder(graph, departures).run();
}

}  // namespace gcs::graph
