// Writes a model's declarations, constraints and measures into a graph.
#include <llvm/ADT/STLExtras.h>

#include <cmath>
#include <utility>

#include "compiler/graph/constraint_graph.h"
#include "compiler/graph/expression_terms.h"
#include "compiler/graph/regular_polygons.h"
#include "compiler/model/vocabulary.h"
#include "solver/arithmetic.h"
#include "solver/verdict.h"

namespace gcs {
namespace {

using arithmetic::kRadiansPerDegree;
using Role = Equation::Role;

constexpr RayId kAlongY(1);

class GraphBuilder final : public EquationWriter {
 public:
  GraphBuilder(const Incidence& incidence, const GraphOptions& options, ConstraintGraph& graph)
      : incidence_(incidence),
        model_(incidence.model()),
        options_(options),
        graph_(graph),
        formulas_(*graph.formulas),
        expressions_(graph),
        line_rays_(model_.entities.size()) {}

  void build();

  const Incidence& incidence() const override { return incidence_; }
  Term constant(double value) override { return formulas_.constant(value); }
  Vector position(EntityId point) override { return graph_.position(point); }
  Vector anchor(EntityId line) override;
  Term distance(EntityId a, EntityId b) override { return graph_.length(ray(a, b).id); }
  Term radius(EntityId round) override;
  Ray ray(EntityId line) override;
  Ray ray(EntityId from, EntityId to) override { return graph_.span(merged(from), merged(to)); }
  Vector unit(Ray ray) override { return graph_.unit(ray); }
  Term offset(Vector point, EntityId line) override;
  Term turn(Ray from, Ray to, double around) override;
  bool choose(bool preferred) override;
  Term magnitude(Term term) override;
  bool measuring() const override { return measuring_; }
  void zero(Term length) override { add({.value = length}); }
  void same_point(EntityId a, EntityId b) override;
  void same_turn(Ray from, Ray to, Term degrees, Sense sense) override;
  void presume_parallel(Ray a, Ray b) override;
  void pin(EntityId id) override;
  void require(CheckKind kind, Term term, std::string subject) override;

 private:
  void begin(StatementId statement, Role role);
  void add(Equation equation);
  EntityId merged(EntityId point) const {
    return options_.merge_points ? incidence_.representative(point) : point;
  }
  Term variable(EntityId id, std::size_t which) const {
    return graph_.variables[VariableId(graph_.first_variable[id].index + which)].term;
  }
  Vector sketched_point(EntityId id) {
    return {constant(graph_.sketch.poses[id].x), constant(graph_.sketch.poses[id].y)};
  }

  void add_variables(EntityId id);
  void add_shape(EntityId id);
  Term placed(EntityId id, ExprId expr);
  Vector placed(EntityId id, llvm::ArrayRef<ExprId> pair) {
    return {placed(id, pair[0]), placed(id, pair[1])};
  }
  /// Between two members of a body, in its frame.
  Vector local_way(EntityId from, EntityId to) {
    return placed(to, entity(to).placement.at) - placed(from, entity(from).placement.at);
  }
  void place(EntityId id);
  void imply_turns(EntityId id);
  void write_declaration(EntityId id);
  void write_dimension(ConstraintId id, const Dimensioning& dimensioning);
  void write_equation(ConstraintId id);

  const Incidence& incidence_;
  const Model& model_;
  const GraphOptions& options_;
  ConstraintGraph& graph_;
  Formulas& formulas_;
  ExpressionTerms expressions_;
  Store<EntityId, RayId> line_rays_;

  StatementId statement_;
  Role role_ = Role::Stated;
  std::uint32_t choice_count_ = 0;
  bool measuring_ = false;
};

void GraphBuilder::begin(StatementId statement, Role role) {
  statement_ = statement;
  role_ = role;
  choice_count_ = 0;
}

void GraphBuilder::add(Equation equation) {
  equation.role = role_;
  equation.statement = statement_;
  equation.choice_count = choice_count_;
  graph_.equations.add(equation);
}

Vector GraphBuilder::anchor(EntityId line) {
  if (!entity(line).parts.empty()) return position(entity(line).parts[0]);
  if (entity(line).built_in()) return sketched_point(line);
  const Vector along = unit(ray(line));
  return sketched_point(line) + variable(line, 1) * Vector{-along.y, along.x};
}

Term GraphBuilder::radius(EntityId round) {
  return is(round, EntityKind::Arc) ? distance(center(round), entity(round).parts[1]) : variable(round, 0);
}

Ray GraphBuilder::ray(EntityId line) {
  const auto& parts = entity(line).parts;
  if (!parts.empty()) return ray(parts[0], parts[1]);
  if (entity(line).built_in()) return graph_.sketch.poses[line].direction == 0 ? kAlongX : Ray{kAlongY};
  if (!line_rays_[line]) {
    const VariableId direction = graph_.variables_of(line)[is(line, EntityKind::Body) ? 2 : 0];
    line_rays_[line] =
        graph_.rays.add({.way = heading(graph_.variables[direction].term), .direction = direction});
  }
  return {line_rays_[line]};
}

Term GraphBuilder::offset(Vector point, EntityId line) {
  if (graph_.first_variable[line]) return graph_.offset(point, line);
  const Vector along = unit(ray(line));
  return cross(along, point - anchor(line));
}

Term GraphBuilder::turn(Ray from, Ray to, double around) {
  to.reversed ^= around != 0;
  return graph_.mark(angle_between(graph_.way(from), graph_.way(to)), {Quantity::Kind::Turn, from, to}) +
         around;
}

bool GraphBuilder::choose(bool preferred) {
  graph_.sides.push_back({Choice::Kind::Side, statement_.index, choice_count_++});
  return preferred == (options_.departures.alternative(graph_.sides.back()) == 0);
}

Term GraphBuilder::magnitude(Term term) {
  if (measuring_) return apply(Op::Abs, {term});
  const Term positive = signed_as_sketched(term);
  require(CheckKind::NotNegative, positive, "a measurement");
  return positive;
}

void GraphBuilder::same_point(EntityId a, EntityId b) {
  if (options_.merge_points) return;
  const Vector apart = position(b) - position(a);
  zero(apart.x);
  zero(apart.y);
}

void GraphBuilder::same_turn(Ray from, Ray to, Term degrees, Sense sense) {
  if (sense == Sense::Either) {
    const Vector a = graph_.way(from);
    const Vector b = graph_.way(to);
    const double sketched = std::atan2(b.y.value(), b.x.value()) - std::atan2(a.y.value(), a.x.value());
    if (choose(std::cos(sketched - (degrees.value() * kRadiansPerDegree)) < -1e-12)) degrees = degrees + 180;
  }
  graph_.rays[from.id].keeps_apart = graph_.rays[to.id].keeps_apart = true;
  add({.value = degrees, .is_turn = true, .sense = sense, .from = from, .to = to});
}

void GraphBuilder::presume_parallel(Ray a, Ray b) {
  if (measuring_) {
    require(CheckKind::AgreesAngle, apply(Op::Asin, {cross(unit(a), unit(b))}),
            "the parallelism that this distance needs");
    return;
  }
  const Role role = std::exchange(role_, Role::Presumed);
  same_turn(a, b, constant(0), Sense::Either);
  role_ = role;
}

void GraphBuilder::pin(EntityId id) {
  if (!entity(id).placement.exact && entity(id).placement.given()) place(id);
}

Term GraphBuilder::placed(EntityId id, ExprId expr) {
  return entity(id).placement.exact ? expressions_.term(expr, *this) : constant(model_.exprs[expr].value);
}

void GraphBuilder::place(EntityId id) {
  const Placement& placement = entity(id).placement;
  if (placement.radius) {
    zero(radius(id) - placed(id, placement.radius));
    return;
  }
  const EntityId body = entity(id).body;
  Vector at = placed(id, placement.at);
  if (is(id, EntityKind::Line)) {
    const Vector along = placed(id, placement.direction);
    same_turn(body ? ray(body) : kAlongX, ray(id), apply(Op::Atan2, {along.y, along.x}), Sense::Same);
    zero(body ? offset(position(body), id) + (cross(along, at) / norm(along)) : offset(at, id));
    return;
  }
  if (body) at = position(body) + rotate(at, unit(ray(body)));
  zero(position(id).x - at.x);
  zero(position(id).y - at.y);
  if (is(id, EntityKind::Body))
    same_turn(kAlongX, ray(id), placement.turn ? placed(id, placement.turn) : constant(0), Sense::Same);
}

// A span between two members of a body turns with it.
void GraphBuilder::imply_turns(EntityId id) {
  const Entity& curve = entity(id);
  if (!curve.body || curve.parts.size() < 2) return;
  begin(curve.statement, Role::Implied);
  for (const EntityId end : llvm::drop_begin(curve.parts)) {
    const Vector way = local_way(curve.parts[0], end);
    same_turn(ray(curve.body), ray(curve.parts[0], end), apply(Op::Atan2, {way.y, way.x}), Sense::Same);
  }
}

void GraphBuilder::require(CheckKind kind, Term term, std::string subject) {
  if (term.is_constant() && holds(kind, term.value(), 0)) return;
  graph_.guards.push_back({kind, term, std::move(subject), statement_, choice_count_, measuring_});
}

void GraphBuilder::add_variables(EntityId id) {
  using enum Variable::Kind;
  const Entity& declared = entity(id);
  const Pose& pose = graph_.sketch.poses[id];
  const auto add_variable = [&](Variable::Kind kind, double value, double scale) {
    const Term term = formulas_.variable(value, graph_.sketch.size / scale);
    const VariableId added = graph_.variables.add({kind, id, term, scale});
    if (!graph_.first_variable[id]) graph_.first_variable[id] = added;
  };
  if (declared.built_in()) return;
  if (declared.kind == EntityKind::Point && merged(id) != id) {
    graph_.first_variable[id] = graph_.first_variable[merged(id)];
    --graph_.idle_statements;
  } else if (declared.kind == EntityKind::Point) {
    add_variable(X, pose.x, 1);
    add_variable(Y, pose.y, 1);
  } else if (declared.kind == EntityKind::Body) {
    add_variable(X, pose.x, 1);
    add_variable(Y, pose.y, 1);
    add_variable(Direction, pose.direction, graph_.sketch.size * kRadiansPerDegree);
  } else if (declared.kind == EntityKind::Circle) {
    add_variable(Radius, pose.radius, 1);
  } else if (declared.kind == EntityKind::Line && declared.parts.empty()) {
    add_variable(Direction, pose.direction, graph_.sketch.size * kRadiansPerDegree);
    add_variable(Offset, 0, 1);
  }
}

void GraphBuilder::add_shape(EntityId id) {
  const Entity& declared = entity(id);
  auto& shape = graph_.shapes[id];
  const auto append = [&](Vector vector) { shape.append({vector.x, vector.y}); };
  if (declared.kind == EntityKind::Point) {
    append(graph_.first_variable[id] ? Vector{variable(id, 0), variable(id, 1)}
                                     : Vector{constant(0), constant(0)});
  } else if (declared.kind == EntityKind::Line || declared.kind == EntityKind::Body) {
    append(declared.kind == EntityKind::Line ? anchor(id) : Vector{variable(id, 0), variable(id, 1)});
    append(unit(ray(id)));
  } else {
    append(position(declared.parts[0]));
    if (is_round(id)) shape.push_back(radius(id));
    for (const EntityId part : llvm::drop_begin(declared.parts)) append(position(part));
  }
}

void GraphBuilder::write_declaration(EntityId id) {
  const Entity& declared = entity(id);
  if (declared.built_in()) return;
  begin(declared.statement, Role::Intrinsic);
  if (declared.placement.exact) place(id);
  if (declared.parts.size() > 1) graph_.rays[ray(declared.parts[0], declared.parts[1]).id].keeps_apart = true;
  if (declared.kind == EntityKind::Arc && declared.body) {
    const Term first = norm(local_way(declared.parts[0], declared.parts[1]));
    require(CheckKind::Agrees, norm(local_way(declared.parts[0], declared.parts[2])) - first,
            "the end of " + declared.name);
  } else if (declared.kind == EntityKind::Arc) {
    zero(distance(declared.parts[0], declared.parts[2]) - radius(id));
  }
  if (is_round(id)) require(CheckKind::Positive, radius(id), "the radius of " + declared.name);
}

void GraphBuilder::write_dimension(ConstraintId id, const Dimensioning& dimensioning) {
  const MeasurementKind& kind = *dimensioning.measurement->measurement;
  const Operands operands = dimensioning.measurement->entities;
  const Term value = graph_.dimension_values[id] = expressions_.term(dimensioning.value, *this);
  if (!value.is_constant() && (kind.bounds == Bounds::Positive || kind.bounds == Bounds::NotNegative)) {
    require(kind.bounds == Bounds::Positive ? CheckKind::Positive : CheckKind::NotNegative, value,
            "the " + std::string(kind.name) + (operands.size() == 1 ? " of " : " from ") +
                entity(operands[0]).name + (operands.size() == 1 ? "" : " to " + entity(operands[1]).name));
  }
  if (kind.equate != nullptr) {
    kind.equate(*this, operands, value);
  } else {
    zero(kind.measure(*this, operands) - value);
  }
}

void GraphBuilder::write_equation(ConstraintId id) {
  const Constraint& constraint = model_.constraints[id];
  const Term left = expressions_.term(constraint.left, *this);
  if (!constraint.right) graph_.dimension_values[id] = constant(left.value());
  const Term difference =
      left - (constraint.right ? expressions_.term(constraint.right, *this) : graph_.dimension_values[id]);
  const Expr& measured =
      model_.exprs[model_.exprs[constraint.left].measured ? constraint.left : constraint.right];
  const Dimension dimension = measured.dimension.value_or(Dimension{});
  const double to_length =
      std::pow(graph_.sketch.size, 1 - dimension.length) * std::pow(kRadiansPerDegree, dimension.angle);
  zero(to_length * difference);
}

void GraphBuilder::build() {
  graph_.rays.add({.way = {constant(1), constant(0)}});
  graph_.rays.add({.way = {constant(0), constant(1)}});
  for (const EntityId id : model_.entities.ids()) add_variables(id);
  for (const EntityId id : model_.entities.ids()) add_shape(id);
  for (const EntityId id : model_.entities.ids()) write_declaration(id);

  for (const ConstraintId id : model_.constraints.ids()) {
    const Constraint& constraint = model_.constraints[id];
    if (constraint.candidate && !options_.with_candidates) continue;
    begin(constraint.statement, Role::Stated);
    const std::size_t before = graph_.equations.size();
    if (constraint.relation != nullptr) {
      constraint.relation->write(*this, constraint.operands);
    } else if (const Dimensioning dimensioning = as_dimensioning(model_, constraint)) {
      write_dimension(id, dimensioning);
    } else {
      write_equation(id);
    }
    if (graph_.equations.size() == before) ++graph_.idle_statements;
  }

  for (const EntityId id : model_.entities.ids()) imply_turns(id);
  if (options_.merge_points) imply_regular_polygons(graph_, options_.departures);

  measuring_ = true;
  for (const Measure& measure : model_.measures) {
    begin(measure.statement, Role::Stated);
    const Term value = expressions_.term(measure.value, *this);
    graph_.measures.add(value);
    require(CheckKind::Defined, value, measure.name);
  }
}

}  // namespace

ConstraintGraph build_graph(const Incidence& incidence, Sketch sketch, const GraphOptions& options) {
  const Model& model = incidence.model();
  ConstraintGraph graph;
  graph.model = &model;
  graph.sketch = std::move(sketch);
  graph.formulas = std::make_unique<Formulas>();
  graph.first_variable.resize(model.entities.size());
  graph.shapes.resize(model.entities.size());
  graph.dimension_values.resize(model.constraints.size());
  GraphBuilder(incidence, options, graph).build();
  return graph;
}

}  // namespace gcs
