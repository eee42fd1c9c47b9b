#include "compiler/planning/spatial/sequence.h"

#include <llvm/ADT/Sequence.h>

#include "compiler/graph/elimination.h"
#include "compiler/graph/mates.h"
#include "compiler/graph/weighting.h"
#include "compiler/planning/decomposition.h"
#include "compiler/planning/spatial/assembly.h"
#include "compiler/planning/spatial/holds.h"
#include "compiler/support/sort_unique.h"

namespace gcs::planning::spatial {
namespace {

constexpr int kDeepestPlatform = 8;
/// Looking for a way to split an equation's block takes about as long as planning this many.
constexpr std::size_t kSplitWork = 10;
constexpr std::size_t kMostBracedPoints = 6;
constexpr std::uint32_t kPoseFreedom = 6;

void append_variables(const graph::Attribute& attribute, std::vector<graph::VariableId>& variables) {
  for (std::uint32_t i = 0; i < attribute.freedom; ++i)
    variables.emplace_back(attribute.first_variable.index + i);
}

/// Adds a piece's pose to a system, with the freedom that is left to it, and the equations by which that
/// gives the piece's border.
void add_pose(const graph::ConstraintGraph& graph, const Layout& layout, const Piece& piece,
              const graph::Block& rest, graph::Incidences& incidences, std::uint32_t& count) {
  std::uint32_t grip = 0;
  for (const graph::AttributeId id : piece.border)
    grip += layout.has(id) ? graph.space.attributes[id].freedom : 0;
  // If what is known stopped every motion, a closed form would have placed it.
  const std::uint32_t first = std::exchange(count, count + kPoseFreedom - std::min(grip, kPoseFreedom - 1));
  for (const graph::AttributeId id : piece.border) {
    if (layout.has(id)) continue;
    const graph::Attribute& attribute = graph.space.attributes[id];
    const auto column = static_cast<std::uint32_t>(
        std::ranges::lower_bound(rest.variables, attribute.first_variable) - rest.variables.begin());
    graph::Incidences::value_type variables;
    llvm::append_range(variables, llvm::seq(column, column + attribute.freedom));
    llvm::append_range(variables, llvm::seq(first, count));
    incidences.insert(incidences.end(), attribute.freedom, variables);
  }
}

}  // namespace

Sequence::Sequence(Construction& construction, Layout& layout, graph::Block block, std::vector<Piece>& pieces,
                   const SequenceOptions& options)
    : construction_(construction),
      graph_(construction.graph),
      layout_(layout),
      block_{std::move(block.variables)},
      pieces_(pieces),
      options_(options),
      forms_(construction, layout, pieces) {
  add(block.equations);
  find_borders();
  for (const Piece& piece : pieces_) brace(piece);
}

void Sequence::add(std::span<const graph::EquationId> equations) {
  llvm::append_range(block_.equations, equations);
  for (const graph::MateId mate : graph::mates_of(graph_, equations)) forms_.add(mate);
}

// What only moves with one piece is no unknown.
void Sequence::find_borders() {
  llvm::DenseMap<std::uint32_t, int> holders;
  for (const Piece& piece : pieces_) {
    for (const auto& [index, value] : piece.layout.own()) ++holders[index];
  }
  for (Piece& piece : pieces_) {
    piece.placed = false;
    piece.border.clear();
    for (const auto& [index, value] : piece.layout.own()) {
      const graph::AttributeId id(index);
      const graph::Attribute& attribute = graph_.space.attributes[id];
      const graph::AttributeId turn = graph_.space.own[attribute.entity].turn;
      if (attribute.kind == graph::Attribute::Kind::Radius) {
        if (!layout_.has(id)) forms_.give(id, value);
      } else if (holders[index] > 1 || layout_.has(id) || (turn && layout_.has(turn)) ||
                 !forms_.mates_at(attribute.entity).empty()) {
        piece.border.push_back(id);
        append_variables(attribute, block_.variables);
      }
    }
    std::ranges::sort(piece.border);
  }
  sort_unique(block_.variables);
  std::erase_if(block_.variables, [&](graph::VariableId id) {
    const graph::AttributeId attribute = attributes_having(graph_, {&id, 1})[0];
    return holders.lookup(attribute.index) == 1 && std::ranges::none_of(pieces_, [&](const Piece& piece) {
             return std::ranges::binary_search(piece.border, attribute);
           });
  });
}

bool Sequence::is_braced(const Piece& piece) const {
  return piece.border.size() <= 3 &&
         std::ranges::all_of(entities_having(graph_, piece.border), [&](EntityId id) {
           return graph_.model->entities[id].kind == EntityKind::Point;
         });
}

void Sequence::brace(const Piece& piece) {
  std::vector<graph::AttributeId> points = piece.border;
  std::erase_if(points, [&](graph::AttributeId id) {
    return graph_.model->entities[graph_.space.attributes[id].entity].kind != EntityKind::Point;
  });
  points.resize(std::min(points.size(), kMostBracedPoints));
  const graph::Equation like{
      .role = is_braced(piece) ? graph::Equation::Role::Rigid : graph::Equation::Role::Implied,
      .cluster = piece.cluster + 1};
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (const graph::AttributeId other : llvm::makeArrayRef(points).take_front(i)) {
      Mate mate{Mate::Kind::Distance, coordinates_of(graph_, points[i]), coordinates_of(graph_, other)};
      mate.value = piece.layout.built(graph::measure_mate(graph_, mate));
      const graph::EquationId equation = graph_.space.mates[graph::add_mate(graph_, mate, like)].first;
      construction_.causes.inherit(equation, piece.layout.cause_of(construction_.causes, {points[i], other}));
      add({&equation, 1});
    }
  }
}

graph::Block Sequence::remainder() const {
  graph::Block rest;
  for (const graph::AttributeId id : attributes_having(graph_, block_.variables)) {
    if (!layout_.has(id)) append_variables(graph_.space.attributes[id], rest.variables);
  }
  if (rest.variables.empty()) return rest;
  std::ranges::copy_if(block_.equations, std::back_inserter(rest.equations), [&](graph::EquationId id) {
    const graph::Equation& equation = graph_.equations[id];
    return equation.role != graph::Equation::Role::Implied &&
           !layout_.has_all(graph_.space.mates[equation.mate].attributes);
  });
  return rest;
}

bool Sequence::start() {
  forms_.run();
  return remainder().variables.empty() && std::ranges::all_of(pieces_, &Piece::placed);
}

void Sequence::hold() {
  const std::vector<graph::EquationId> holds = add_holds(construction_, remainder(), options_.holding);
  construction_.held_count += holds.size();
  for (const graph::EquationId id : holds)
    construction_.causes.inherit(id, construction_.causes.add({.kind = Cause::Kind::Hold}));
  add(holds);
}

std::vector<Knot> Sequence::knots() const {
  graph::Block rest = remainder();
  if (options_.settled) {
    const graph::Elimination elimination(graph::jacobian_of(graph_, rest, graph_.sketched()), {}, {});
    // At a double root the rank is too low, and the count is the better guide.
    const std::size_t surplus =
        rest.equations.size() - std::min(rest.equations.size(), rest.variables.size());
    for (const std::uint32_t row : llvm::makeArrayRef(elimination.dependent_rows()).take_back(surplus))
      rest.equations[row] = {};
    std::erase(rest.equations, graph::EquationId());
  }
  graph::Incidences incidences = graph::incidences_of(graph_, rest);
  auto count = static_cast<std::uint32_t>(rest.variables.size());
  std::vector<Piece*> posed;  // By variable, after those of the rest.
  for (Piece& piece : pieces_) {
    if (piece.placed || is_braced(piece)) continue;
    add_pose(graph_, layout_, piece, rest, incidences, count);
    posed.resize(count - rest.variables.size(), &piece);
  }
  const graph::Weighting weighting = graph::maximal_weighting(incidences, count);
  if (!weighting.perfect()) return {};

  std::vector<Knot> knots;
  for (const std::vector<std::uint32_t>& set : graph::residual_sets(incidences, weighting)) {
    Knot& knot = knots.emplace_back();
    for (const std::uint32_t row : set) {
      if (row < rest.equations.size()) knot.block.equations.push_back(rest.equations[row]);
      const std::uint32_t column = weighting.variable_of[row];
      column < rest.variables.size() ? knot.block.variables.push_back(rest.variables[column])
                                     : knot.pieces.push_back(posed[column - rest.variables.size()]);
    }
    std::ranges::sort(knot.block.equations);
    std::ranges::sort(knot.block.variables);
    sort_unique(knot.pieces);
    knot.attributes = attributes_having(graph_, knot.block.variables);
    if (knot.attributes.empty()) knots.pop_back();
  }
  return knots;
}

bool Sequence::split(const Knot& knot) {
  const auto has_piece = [&](graph::EquationId id) { return graph_.equations[id].cluster != 0; };
  if (entities_having(graph_, knot.attributes).size() < 2 || options_.depth > kDeepestPlatform ||
      !knot.pieces.empty() || std::ranges::any_of(knot.block.equations, has_piece)) {
    return false;
  }
  const graph::Primitives primitives = graph::primitives_of(graph_, knot.block);
  construction_.work += kSplitWork * knot.block.equations.size();
  const auto assemble_by = [&](const decomposition::ClusterTree& tree) {
    const std::optional<Layout> built =
        assemble(construction_, layout_, knot.block, primitives, tree, options_.depth);
    if (!built) return construction_.has_failed();
    for (const auto& [index, value] : built->own()) forms_.give(graph::AttributeId(index), value);
    return true;
  };
  return (options_.method != Method::Sequence &&
          assemble_by(construction_.trees.decompose(primitives.graph, options_.method))) ||
         assemble_by(split_off_platform(primitives));
}

bool Sequence::build(Knot knot) {
  if (add_coupled_step(construction_, layout_, forms_, knot) || split(knot)) return true;
  // Three points have more unknowns than their pose.
  std::vector<graph::AttributeId> uncarried = knot.attributes;
  const auto carry = [&](const Piece& piece) {
    std::erase_if(uncarried, [&](graph::AttributeId id) { return piece.layout.has(id); });
  };
  for (const Piece* piece : knot.pieces) carry(*piece);
  for (Piece& piece : pieces_) {
    if (piece.placed || !is_braced(piece) || piece.border.size() < 3 ||
        !std::ranges::includes(uncarried, piece.border))
      continue;
    knot.pieces.push_back(&piece);
    carry(piece);
  }
  return add_numeric_step(construction_, layout_, forms_, knot, options_.settled);
}

bool Sequence::finish() {
  if (!start() && options_.settled && !construction_.has_failed()) hold();
  while (!start() && !construction_.has_failed()) {
    const std::vector<Knot> rest = knots();
    if (rest.empty()) return false;
    for (const Knot& knot : rest) {
      const bool untouched =
          std::ranges::none_of(knot.attributes, [&](graph::AttributeId id) { return layout_.has(id); });
      if (untouched && (construction_.has_failed() || !build(knot))) return false;
      forms_.run();
      if (!layout_.has_all(knot.attributes)) break;
    }
  }
  return start();
}

}  // namespace gcs::planning::spatial
