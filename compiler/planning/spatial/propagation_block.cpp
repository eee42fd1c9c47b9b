// What is open in a block in space: its variables, its equations, and its children's poses.
#include <llvm/ADT/Sequence.h>

#include "compiler/graph/elimination.h"
#include "compiler/graph/mates.h"
#include "compiler/planning/spatial/holding.h"
#include "compiler/planning/spatial/propagation.h"

namespace gcs::planning::spatial {
namespace {

constexpr std::size_t kMostBracedPoints = 6;
constexpr std::uint32_t kPoseFreedom = 6;

void append_variables(const graph::Attribute& attribute, std::vector<VariableId>& variables) {
  for (std::uint32_t i = 0; i < attribute.freedom; ++i)
    variables.emplace_back(attribute.first_variable.index + i);
}

bool is_point(const ConstraintGraph& graph, AttributeId id) {
  return graph.model->entities[graph.space.attributes[id].entity].is(kPoint);
}

/// With the sketch's for what is not built.
llvm::SmallVector<double, 6> chart_values_of(const ConstraintGraph& graph, const FrameValues& values,
                                             EntityId entity) {
  const Value* place = values.find(graph.space.own[entity].place);
  if (graph.model->entities[entity].has_own_radius()) return {place->terms[0].value()};
  const Geometry& pose = graph.sketch.geometry[entity];
  graph::Frame<double> frame{place != nullptr ? gcs::value_of(place->vector()) : pose.at, pose.axes};
  const AttributeId turn = graph.space.own[entity].turn;
  if (const Value* axes = turn ? values.find(turn) : nullptr) {
    const std::size_t count = axes->terms.size() / 3;
    for (std::size_t i = 0; i < count; ++i) frame.axes[3 - count + i] = gcs::value_of(axes->vector(i));
  }
  return graph::chart_values(graph, entity, frame);
}

}  // namespace

Propagation::Propagation(Construction& construction, Block block, const FrameValues* known,
                         std::vector<SolvedCluster*> children)
    : construction_(construction),
      graph_(construction.graph),
      block_{std::move(block.variables)},
      values_(graph_, known),
      children_(std::move(children)) {
  add(block.equations);
  find_borders();
  for (const SolvedCluster* child : children_) brace(*child);
}

// What only moves with one child is no unknown.
void Propagation::find_borders() {
  llvm::DenseMap<std::uint32_t, int> holders;
  for (const SolvedCluster* child : children_) {
    for (const auto& [index, value] : child->values.own()) ++holders[index];
  }
  for (SolvedCluster* child : children_) {
    child->placed = false;
    child->border.clear();
    for (const auto& [index, value] : child->values.own()) {
      const AttributeId id(index);
      const graph::Attribute& attribute = graph_.space.attributes[id];
      const AttributeId turn = graph_.space.own[attribute.entity].turn;
      if (attribute.kind == graph::Attribute::Kind::Radius) {
        if (!values_.has(id)) give(id, value);
      } else if (holders[index] > 1 || values_.has(id) || (turn && values_.has(turn)) ||
                 !mates_at(attribute.entity).empty()) {
        child->border.push_back(id);
        append_variables(attribute, block_.variables);
      }
    }
    std::ranges::sort(child->border);
  }
  sort_unique(block_.variables);
  std::erase_if(block_.variables, [&](VariableId id) {
    const AttributeId attribute = attribute_of(graph_, id);
    return holders.lookup(attribute.index) == 1 &&
           std::ranges::none_of(children_, [&](const SolvedCluster* child) {
             return std::ranges::binary_search(child->border, attribute);
           });
  });
}

bool Propagation::is_braced(const SolvedCluster& child) const {
  return child.border.size() <= 3 &&
         std::ranges::all_of(child.border, [&](AttributeId id) { return is_point(graph_, id); });
}

void Propagation::brace(const SolvedCluster& child) {
  std::vector<AttributeId> points = child.border;
  std::erase_if(points, [&](AttributeId id) { return !is_point(graph_, id); });
  points.resize(std::min(points.size(), kMostBracedPoints));
  const graph::Equation like{
      .role = is_braced(child) ? graph::Equation::Role::Rigid : graph::Equation::Role::Implied,
      .cluster = child.cluster + 1};
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (const AttributeId other : llvm::makeArrayRef(points).take_front(i)) {
      Mate mate{Mate::Kind::Distance, coordinates_of(graph_, points[i]), coordinates_of(graph_, other)};
      mate.value = child.values.built(graph::measure_mate(graph_, mate));
      const EquationId equation = graph_.space.mates[graph::add_mate(graph_, mate, like)].first;
      construction_.causes.inherit(equation, child.values.cause_of(construction_.causes, {points[i], other}));
      add({&equation, 1});
    }
  }
}

Block Propagation::remainder() const {
  Block rest;
  for (const AttributeId id : attributes_having(graph_, block_.variables)) {
    if (!values_.has(id)) append_variables(graph_.space.attributes[id], rest.variables);
  }
  if (rest.variables.empty()) return rest;
  std::ranges::copy_if(block_.equations, std::back_inserter(rest.equations), [&](EquationId id) {
    const graph::Equation& equation = graph_.equations[id];
    return equation.role != graph::Equation::Role::Implied &&
           !values_.has_all(graph_.space.mates[equation.mate].attributes);
  });
  return rest;
}

// One round of holds leaves nothing free.
bool Propagation::hold_what_is_free(Block& rest, Holding holding) {
  if (!std::exchange(has_held_, true)) {
    const std::vector<EquationId> holds = add_holds(construction_, rest, holding);
    for (const EquationId id : holds) construction_.count_hold(id);
    add(holds);
    return true;
  }
  const graph::Elimination elimination(graph::jacobian_of(graph_, rest, graph_.sketched()), {}, {});
  // At a double root the rank is too low, and the count is the better guide.
  const std::size_t surplus = rest.equations.size() - std::min(rest.equations.size(), rest.variables.size());
  rest.drop(llvm::makeArrayRef(elimination.dependent_rows()).take_back(surplus));
  return false;
}

// A pose has the freedom that is left to it, and comes with the equations by which it gives the child's
// border.
std::vector<std::uint32_t> Propagation::add_poses(const Block& rest, graph::Incidences& incidences) const {
  std::vector<std::uint32_t> poses;
  for (std::uint32_t index = 0; index < children_.size(); ++index) {
    const SolvedCluster& child = *children_[index];
    if (child.placed || is_braced(child)) continue;
    std::uint32_t grip = 0;
    for (const AttributeId id : child.border)
      grip += values_.has(id) ? graph_.space.attributes[id].freedom : 0;
    // If what is known stopped every motion, a closed form would have placed it.
    const std::uint32_t freedom = kPoseFreedom - std::min(grip, kPoseFreedom - 1);
    const std::uint32_t first = rest.variables.size() + poses.size();
    poses.insert(poses.end(), freedom, index);
    for (const AttributeId id : child.border) {
      if (values_.has(id)) continue;
      const graph::Attribute& attribute = graph_.space.attributes[id];
      const std::uint32_t column =
          std::ranges::lower_bound(rest.variables, attribute.first_variable) - rest.variables.begin();
      graph::Incidences::value_type variables;
      llvm::append_range(variables, llvm::seq(column, column + attribute.freedom));
      llvm::append_range(variables, llvm::seq(first, first + freedom));
      incidences.insert(incidences.end(), attribute.freedom, variables);
    }
  }
  return poses;
}

bool Propagation::may_split(const ResidualSet& set) const {
  const auto is_brace = [&](EquationId id) { return graph_.equations[id].cluster != 0; };
  const std::vector<VariableId>& variables = set.block.variables;
  return graph_.variables[variables.front()].entity != graph_.variables[variables.back()].entity &&
         set.poses.empty() && std::ranges::none_of(set.block.equations, is_brace);
}

void Propagation::write_values() {
  for (const AttributeId id : graph_.space.attributes.ids()) {
    const Value& value = *values_.find(id);
    for (const Term term : value.terms) {
      construction_.values.add(term);
      construction_.value_causes.add(value.cause);
    }
  }
}

void Propagation::write_progress(BuildResult& result) {
  for (const EquationId id : graph::whole_figure(graph_).equations) {
    const graph::Attributes& read = graph_.space.mates[graph_.equations[id].mate].attributes;
    if (!values_.has_all(read)) {
      result.rest.equations.push_back(id);
      continue;
    }
    construction_.conditions.push_back(
        {graph_.equations[id].check(), values_.built(graph_.error(id)), "this",
         construction_.causes.of(id, values_.cause_of(construction_.causes, read))});
  }
  result.reached = graph_.sketched();
  result.causes.resize(graph_.variables.size());
  for (const AttributeId id : graph_.space.attributes.ids()) {
    const graph::Attribute& attribute = graph_.space.attributes[id];
    const Value* value = values_.find(id);
    const auto known = value != nullptr ? chart_values_of(graph_, values_, attribute.entity)
                                        : llvm::SmallVector<double, 6>();
    for (std::uint32_t i = 0; i < attribute.freedom; ++i) {
      const VariableId variable(attribute.first_variable.index + i);
      if (value == nullptr) {
        result.rest.variables.push_back(variable);
        continue;
      }
      result.reached[variable] = known[variable.index - graph_.first_variable[attribute.entity].index];
      result.causes[variable] = value->cause;
    }
  }
}

}  // namespace gcs::planning::spatial
