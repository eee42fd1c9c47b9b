// Goes through a model's statements for a graph's builder: all that is the same in the plane and in space.
#pragma once

#include <type_traits>

#include "compiler/graph/constraint_graph.h"
#include "compiler/graph/couplings.h"
#include "compiler/graph/expression_terms.h"
#include "solver/run/verdict.h"

namespace gcs::graph {

void build_planar_graph(const Incidence& incidence, const GraphOptions& options, ConstraintGraph& graph);
void build_spatial_graph(const Incidence& incidence, const GraphOptions& options, ConstraintGraph& graph);

template <class Writer>
class StatementBuilder : public Writer {
 public:
  StatementBuilder(const Incidence& incidence, const GraphOptions& options, ConstraintGraph& graph)
      : incidence_(incidence),
        options_(options),
        graph_(graph),
        expressions_(incidence.model(), *graph.formulas, graph.sketch.size) {
    graph.params = expressions_.params();
  }

  const Incidence& incidence() const final { return incidence_; }
  Term constant(double value) final { return graph_.formulas->constant(value); }
  bool measuring() const final { return measuring_; }

  bool choose(bool preferred) final {
    graph_.sides.push_back({Choice::Kind::Side, current_.statement.index, current_.choice_count++});
    return preferred == (options_.departures.alternative(graph_.sides.back()) == 0);
  }

  Term magnitude(Term term) final {
    if (measuring_) return apply(Op::Abs, {term});
    const Term absolute = apply(Op::Abs, {this->signed_as_sketched(term)});
    graph_.magnitudes.insert(absolute.slot());
    return absolute;
  }

  void require(CheckKind kind, Term term, std::string subject) final {
    if (term.is_constant() && run::holds(kind, term.value(), 0)) return;
    graph_.guards.push_back(
        {kind, term, std::move(subject), current_.statement, current_.choice_count, measuring_});
  }

 protected:
  const Model& model() const { return incidence_.model(); }
  const GraphOptions& options() const { return options_; }
  ConstraintGraph& graph() const { return graph_; }
  /// The role, the statement and the choices so far of the equations that are being written.
  Equation& current() { return current_; }
  virtual void begin(StatementId statement, Equation::Role role) {
    current_ = {.role = role, .statement = statement};
  }

  /// An exact placement follows the params, and a sketch does not.
  Term placed(EntityId id, ExprId expr) {
    return model().entities[id].placement.exact ? term(expr) : constant(model().exprs[expr].value);
  }

  void write_constraints() {
    Couplings couplings(model(), expressions_, *graph_.formulas, options_.with_candidates);
    for (const ConstraintId id : model().constraints.ids()) {
      const Constraint& constraint = model().constraints[id];
      if (constraint.candidate && !options_.with_candidates) continue;
      begin(constraint.statement, Equation::Role::Stated);
      const std::size_t before = graph_.equations.size();
      if (constraint.relation != nullptr) {
        either(constraint.relation->write, constraint.relation->write_in_space)(*this, constraint.operands);
      } else if (const Dimensioning dimensioning = as_dimensioning(model(), constraint)) {
        write_dimension(id, dimensioning);
      } else if (const auto coupling =
                     couplings.read(id, [&](const Expr& expr) { return measurement(expr); })) {
        write_coupling(constraint, *coupling);
      } else {
        write_equation(id);
      }
      if (graph_.equations.size() == before) ++graph_.idle_statements;
    }
    graph_.space.laps = couplings.laps();
  }

  void write_measures() {
    measuring_ = true;
    write_limits();
    for (const Measure& measure : model().measures) {
      begin(measure.statement, Equation::Role::Stated);
      const Term value = term(measure.value);
      graph_.measures.add(value);
      require(CheckKind::Defined, value, measure.name);
    }
  }

 private:
  static auto either(auto planar, auto spatial) {
    return std::get<std::is_same_v<Writer, MateWriter> ? 1 : 0>(std::pair(planar, spatial));
  }

  Term measurement(const Expr& expr) {
    return either(expr.measurement->measure, expr.measurement->measure_in_space)(*this, expr.entities);
  }
  Term term(ExprId root) {
    return expressions_.term(root, [&](const Expr& expr) { return measurement(expr); });
  }

  void add_limit(LimitTerms limit) {
    limit.statement = current_.statement;
    graph_.guards.push_back({.kind = CheckKind::NotNegative,
                             .term = limit.margin,
                             .statement = limit.statement,
                             .of_measure = true,
                             .limit = LimitId(graph_.limits.size())});
    graph_.limits.add(std::move(limit));
  }

  void write_limit(const Limit& limit) {
    begin(limit.statement, Equation::Role::Stated);
    LimitTerms terms{.found = term(limit.found), .bound = term(limit.bound)};
    terms.dimension = model().exprs[limit.found].dimension.value_or(
        model().exprs[limit.bound].dimension.value_or(Dimension{}));
    terms.margin = to_length(terms.dimension, graph_.sketch.size) *
                   (limit.at_most ? terms.bound - terms.found : terms.found - terms.bound);
    if (limit.cut) {
      terms.stated = false;
      terms.subject = this->entity(limit.cut).name;
      terms.problem = "does not fit on " + this->entity(limit.side).name;
    }
    add_limit(std::move(terms));
  }

  void write_limits() {
    for (const Limit& limit : model().limits) write_limit(limit);
    for (const Constraint& constraint : model().constraints) {
      const RelationKind* relation = constraint.relation;
      if (relation == nullptr || relation->margin == nullptr || constraint.candidate) continue;
      begin(constraint.statement, Equation::Role::Stated);
      const Term margin = either(relation->margin, relation->margin_in_space)(*this, constraint.operands);
      add_limit({.margin = margin,
                 .found = margin,
                 .subject = this->entity(constraint.operands[0]).name,
                 .problem = "lies beyond the end of " + this->entity(constraint.operands[1]).name});
    }
  }

  void write_dimension(ConstraintId id, const Dimensioning& dimensioning) {
    const MeasurementKind& kind = *dimensioning.measurement->measurement;
    const Operands operands = dimensioning.measurement->entities;
    const Term value = graph_.dimension_values[id] = term(dimensioning.value);
    if (!value.is_constant() && (kind.bounds == Bounds::Positive || kind.bounds == Bounds::NotNegative)) {
      require(kind.bounds == Bounds::Positive ? CheckKind::Positive : CheckKind::NotNegative, value,
              "the " + std::string(kind.name) + (operands.size() == 1 ? " of " : " from ") +
                  this->entity(operands[0]).name +
                  (operands.size() == 1 ? "" : " to " + this->entity(operands[1]).name));
    }
    if (const auto equate = either(kind.equate, kind.equate_in_space)) {
      equate(*this, operands, value);
    } else {
      this->zero(measurement(*dimensioning.measurement) - value);
    }
  }

  void write_coupling(const Constraint& constraint, const Couplings::Coupling& coupling) {
    if (coupling.turn == nullptr)
      return this->zero(to_length(model(), constraint, graph_.sketch.size) * coupling.value);
    const MeasurementKind& kind = *coupling.turn->measurement;
    either(kind.equate, kind.equate_in_space)(*this, coupling.turn->entities, coupling.value);
  }

  void write_equation(ConstraintId id) {
    const Constraint& constraint = model().constraints[id];
    const Term left = term(constraint.left);
    if (!constraint.right) graph_.dimension_values[id] = constant(left.value());
    const Term difference = left - (constraint.right ? term(constraint.right) : graph_.dimension_values[id]);
    this->zero(to_length(model(), constraint, graph_.sketch.size) * difference);
  }

  const Incidence& incidence_;
  const GraphOptions& options_;
  ConstraintGraph& graph_;
  ExpressionTerms expressions_;
  Equation current_;
  bool measuring_ = false;
};

}  // namespace gcs::graph
