#include "compiler/planning/planar/propagation.h"

#include <algorithm>
#include <cmath>

#include "compiler/graph/elimination.h"
#include "compiler/planning/planar/algebraic_step.h"

namespace gcs::planning::planar {
namespace {

constexpr std::size_t kShortRow = 4;

}  // namespace

void Propagation::schedule(RowId id) {
  const Row& row = rows_[id];
  const auto enqueue = [&](Tier tier) { queues_[tier].push_back({id, row.version}); };
  if (!row.is_linear()) {
    const bool watches = row.shape == Row::Shape::Norm && !spans_.find(row.owner)->second.directed;
    if (row.shape == Row::Shape::Watch || watches) enqueue(Watched);
    if (row.shape != Row::Shape::Watch) enqueue(Curved);
    return;
  }
  const auto& entries = row.forms[0].entries;
  if (entries.empty() || entries.size() > kLongestRow) return;
  if (entries.size() == 1 || entries.size() > kShortRow) {
    enqueue(entries.size() == 1 ? Single : Long);
  } else if (std::ranges::none_of(entries, &KnownValue::is_steady, &LinearForm::Entry::coefficient)) {
    enqueue(Rotated);
  } else {
    enqueue(entries.size() == 2 ? Alias : Short);
  }
}

void Propagation::eliminate(RowId id) {
  if (!rows_.eliminate(id) || rows_[id].role != Row::Role::Component) return;
  const Span& span = spans_.find(rows_[id].owner)->second;
  for (const RowId implied : {span.watch, span.norm, span.cross}) rows_.retire(implied);
}

void Propagation::perform(RowId id, Tier tier) {
  if (tier == Watched) {
    rows_[id].role == Row::Role::Turn ? inspect_turn(id) : inspect_span(id);
  } else if (rows_[id].is_linear()) {
    // A small pivot magnifies the rounding in the data, so any other way goes first.
    const bool weak = std::abs(rows_[id].forms[0].largest().coefficient.value()) < 1e-4;
    weak&& tier != Doubtful ? queues_[Doubtful].push_back({id, rows_[id].version}) : eliminate(id);
  } else if (loci_.solve(id, tier == Doubtful) == Loci::Outcome::Doubtful) {
    queues_[Doubtful].push_back({id, rows_[id].version});
  }
}

void Propagation::record(VariableId id, Term value, CauseId cause, bool own_step) {
  VariableState& own = variables_.find(id.index)->second;
  if (own.value) return;
  own.value = value;
  own.cause = cause;
  if (!own_step) return;

  const EntityId entity = graph_.variables[id].entity;
  BuildStep step{.entities = {entity}};
  for (const VariableId part : graph_.variables_of(entity)) {
    if (variables_.count(part.index) == 0) continue;
    if (!state(part).value) return;
    step.outputs.push_back(state(part).value);
    step.cause = construction_.causes.join(step.cause, state(part).cause);
  }
  // A body's turn is found by itself, before or after its place.
  if (step.outputs.size() > 2) step.unknowns = 2;
  construction_.steps.push_back(std::move(step));
}

void Propagation::collect_solved() {
  for (const UnknownId unknown : rows_.take_solved()) {
    const VariableId id = block_.variables[unknown.index];
    const Row& definition = rows_.definition(unknown);
    record(id, (definition.forms[0].constant + shift(id)).term(formulas_), definition.cause, true);
  }
}

bool Propagation::retry_postponed() {
  return std::erase_if(postponed_, [&](EquationId id) {
           if (std::ranges::all_of(graph_.variables_of(id),
                                   [&](VariableId variable) { return knows(variable); })) {
             construction_.checked.push_back(id);
             return true;
           }
           return add_equation_row(id);
         }) > 0;
}

void Propagation::run() {
  while (!holds_all_) {
    if (rows_.has_solved()) collect_solved();
    if (rows_.has_changed()) {
      for (const RowId id : rows_.take_changed()) schedule(id);
    }
    const auto queue = std::ranges::find_if(queues_, [](const Queue& tier) { return !tier.empty(); });
    if (queue == queues_.end()) {
      if (retry_postponed()) continue;
      return;
    }
    const Task task = queue->pop_front();
    const Row& row = rows_[task.row];
    if (row.version == task.version && row.state == Row::State::Open) {
      perform(task.row, static_cast<Tier>(queue - queues_.begin()));
    }
  }
}

void Propagation::append_open_entities(RowId id, llvm::SmallVectorImpl<EntityId>& entities) const {
  const Row& row = rows_[id];
  llvm::SmallVector<VariableId, 8> variables;
  if (row.role == Row::Role::Equation) {
    variables = graph_.variables_of(EquationId(row.owner));
  } else {
    const TermVec2 way = graph_.rays[RayId(row.owner)].way;
    for (const Term component : {way.x, way.y}) variables.append(graph_.variables_of(component));
  }
  for (const VariableId variable : variables) {
    if (!value(variable)) entities.push_back(graph_.variables[variable].entity);
  }
}

bool Propagation::solve_algebraically(const ResidualSet& set) {
  std::vector<UnknownId> unknowns;
  CauseId unused;
  for (const VariableId id : set.block.variables) {
    const LinearForm form = state(id).unknown ? variable_form(id) : direction({graph_.ray_of(id)}, unused)[0];
    for (const LinearForm::Entry& entry : rows_.reduced(form, unused).entries)
      unknowns.push_back(entry.unknown);
  }
  return for_each_subsystem(rows_, unknowns, [&](const Subsystem& subsystem) {
    llvm::SmallVector<EntityId, 4> entities;
    for (const RowId id : subsystem.rows) append_open_entities(id, entities);
    sort_unique(entities);
    return add_algebraic_step(construction_, rows_, subsystem, entities);
  });
}

graph::Configuration Propagation::reached() const {
  graph::Configuration configuration = graph_.sketched();
  for (const VariableId id : block_.variables) {
    if (value(id)) configuration[id] = value(id).value();
  }
  return configuration;
}

Block Propagation::remainder() const {
  Block rest;
  const auto is_open = [&](VariableId id) { return !value(id); };
  std::ranges::copy_if(block_.variables, std::back_inserter(rest.variables), is_open);
  if (rest.variables.empty()) return rest;
  std::ranges::copy_if(block_.equations, std::back_inserter(rest.equations), [&](EquationId id) {
    return graph_.equations[id].role != graph::Equation::Role::Implied &&
           std::ranges::any_of(graph_.variables_of(id), is_open);
  });
  return rest;
}

bool Propagation::hold_what_is_free(Block& rest, Holding holding) {
  const graph::Elimination elimination(graph::jacobian_of(graph_, rest, reached()), {}, {});
  if (elimination.free_columns().empty()) {
    rest.drop(elimination.dependent_rows());
    return false;
  }
  construction_.held_count += elimination.free_columns().size();
  std::vector<VariableId> held;
  std::vector<Term> values;
  for (const std::uint32_t column : elimination.free_columns()) held.push_back(rest.variables[column]);
  holds_all_ = holding == Holding::Everything;
  if (holds_all_) held = rest.variables;
  values.reserve(held.size());
  for (const VariableId id : held) {
    const graph::Variable& variable = graph_.variables[id];
    values.push_back(holding == Holding::InPlace
                         ? formulas_.constant(variable.term.value())
                         : construction_.hold(graph_.describe(id), variable.term.value(),
                                              graph_.sketch.size / variable.scale));
  }
  give(held, values, construction_.causes.add({.kind = Cause::Kind::Hold}), true);
  return true;
}

bool Propagation::is_polynomial(const Block& block) const {
  return std::ranges::none_of(block.equations, [&](EquationId id) {
    const auto is_turn = [&](Slot slot) { return turns_.count(slot) != 0; };
    return std::ranges::binary_search(postponed_, id) ||
           std::ranges::any_of(graph_.leaves_of(graph_.equations[id].value), is_turn);
  });
}

void Propagation::give(std::span<const VariableId> variables, std::span<const Term> values, CauseId cause,
                       bool own_steps) {
  for (std::size_t i = 0; i < variables.size(); ++i) {
    record(variables[i], values[i], construction_.causes.built(graph_.variables[variables[i]].entity, cause),
           own_steps);
  }
  for (const VariableId id : variables) add_given_row(id);
}

void Propagation::inherit(VariableId id, Term value, CauseId cause) {
  record(id, value, cause, false);
  add_given_row(id);
}

void Propagation::add_given_row(VariableId id) {
  if (graph_.variables[id].kind == graph::Variable::Kind::Direction) {
    const TermVec2 along = heading(value(id));
    set_direction(graph_.ray_of(id), {KnownValue(along.x), KnownValue(along.y)}, cause(id));
  } else {
    rows_.add({.role = Row::Role::Given,
               .forms = {variable_form(id) - LinearForm::of(KnownValue(value(id)))},
               .cause = cause(id)});
  }
}

void Propagation::require_spent_rows() {
  for (const RowId id : rows_.ids()) {
    const Row& row = rows_[id];
    const bool is_norm = row.shape == Row::Shape::Norm;
    if (row.state != Row::State::Open || row.role == Row::Role::Given || !(row.is_linear() || is_norm) ||
        !std::ranges::all_of(row.forms, &LinearForm::is_constant)) {
      continue;
    }
    const auto part = [&](std::size_t i) { return row.forms[i].constant.value(); };
    const double off = is_norm ? std::hypot(part(0), part(1)) - std::abs(part(2)) : part(0);
    if (std::abs(off) > 1e-6 * graph_.sketch.size) {
      construction_.conditions.push_back({CheckKind::Agrees, formulas_.constant(off), "this", row.cause});
    }
  }
}

void Propagation::write_values() {
  for (const VariableId id : graph_.variables.ids()) {
    construction_.values.add(value(id));
    construction_.value_causes.add(cause(id));
  }
}

void Propagation::write_progress(BuildResult& result) {
  require_spent_rows();
  result.rest = remainder();
  result.reached = reached();
  for (const VariableId id : graph_.variables.ids()) result.causes.add(cause(id));
}

}  // namespace gcs::planning::planar
