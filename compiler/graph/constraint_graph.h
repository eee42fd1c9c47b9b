// A figure as variables and signed equations. Every equation knows its statement.
#pragma once

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/SmallVector.h>

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "compiler/graph/choices.h"
#include "compiler/graph/expression_terms.h"
#include "compiler/graph/space.h"
#include "compiler/model/equation_writer.h"
#include "compiler/model/sketch.h"

namespace gcs::graph {

/// A value for each variable.
using Configuration = Store<VariableId, double>;

/// The kinds of pose. All that places, pins or moves an entity goes by this, and not by the entity's own
/// kind. chart.h gives the variables of each in space.
enum class Chart : std::uint8_t { None, Point, Line, Plane, Body };

constexpr Chart chart_of(EntityKind kind) {
  using enum EntityKind;
  switch (kind) {
    case Point:
      return Chart::Point;
    case Line:
      return Chart::Line;
    case Plane:
      return Chart::Plane;
    case Body:
      return Chart::Body;
    case Segment:
    case Circle:
    case Arc:
    case Sphere:
    case Cylinder:
    case EntityKind::Frame:
      break;
  }
  return Chart::None;
}
/// Whether it has a direction, and no place along or within itself.
constexpr bool is_axial(Chart chart) { return chart == Chart::Line || chart == Chart::Plane; }
constexpr bool has_position(Chart chart) { return chart == Chart::Point || chart == Chart::Body; }

/// An entity's variables are consecutive: a point's x and y, a circle's radius, a free line's direction and
/// offset, a body's x, y and direction. A body's members have their own, which equations tie to the body's.
/// In space they are those of chart.h.
struct Variable {
  enum class Kind : std::uint8_t { X, Y, Z, Radius, Direction, Offset, Spin };

  Kind kind = Kind::X;
  EntityId entity;
  Term term;
  double scale = 1;  ///< The length by which the figure moves when it changes by 1.
};

/// The direction of an axis, of a free line or a body, or of a span: the way between two points.
struct RayRecord {
  TermVec2 way;  ///< Of length 1 unless it is a span.
  EntityId from;
  EntityId to;
  VariableId direction;      ///< A free line's or a body's.
  bool keeps_apart = false;  ///< Whether it is a segment, a line or a radius, or has a stated direction.

  bool is_span() const { return static_cast<bool>(from); }
  bool is_axis() const { return !from && !direction; }
};

/// A formula that is worth an unknown of its own, because equations are linear in it.
struct Quantity {
  enum class Kind : std::uint8_t { Length, Cosine, Sine, Turn };

  Kind kind = Kind::Length;
  Ray ray;
  Ray to;  ///< A turn's.
};

/// `value = 0`; or, for a turn in the plane: `to` lies `value` degrees counter-clockwise from `from`.
struct Equation {
  enum class Role : std::uint8_t {
    Stated,
    Presumed,   ///< The parallelism that a distance brings.
    Intrinsic,  ///< An exact position, a member's place in its body, or an arc's own equation.
    // The rest are not the figure's own, and come after those that are.
    Implied,  ///< Follows from other equations, and saves working that out.
    Frame,    ///< Holds a floating figure or a cluster still while it is built.
    Held,     ///< Keeps what is free as it was solved.
    Rigid,    ///< Keeps a cluster in the shape in which it was solved.
  };

  Term value;
  bool is_turn = false;
  Sense sense = Sense::Same;  ///< With `Either`, `value` has the sense that was chosen.
  Ray from;
  Ray to;
  Role role = Role::Stated;
  StatementId statement;
  std::uint32_t choice_count = 0;  ///< The choices of its statement that it may depend on.
  std::uint32_t cluster = 0;       ///< A rigid one's.
  MateId mate;                     ///< In space.
  /// In space, if `value` is in degrees and not a length: the length of the shorter arm.
  double lever = 0;

  bool is_angular() const { return is_turn || lever > 0; }
  CheckKind check() const { return is_angular() ? CheckKind::AgreesAngle : CheckKind::Agrees; }
  bool is_own() const { return role < Role::Implied; }
};

using LimitId = Id<struct LimitTerms>;

/// An inequality. As with a measure, a figure that breaks it still solves its constraints.
struct LimitTerms {
  Term margin;  ///< A length that must not be negative.
  Term found;
  Term bound;  ///< None if `found` is the margin.
  Dimension dimension{.length = 1};
  StatementId statement;
  bool stated = true;  ///< As a `PlanLimit`'s.
  std::string subject = "this limit";
  std::string problem = "is broken";
};

/// A condition on the solved figure that takes no freedom.
struct Guard {
  CheckKind kind = CheckKind::Positive;
  Term term;
  std::string subject;
  StatementId statement;
  std::uint32_t choice_count = 0;
  bool of_measure = false;
  std::string_view problem;  ///< As a check's.
  LimitId limit;
};

struct ConstraintGraph {
  const Model* model = nullptr;
  Sketch sketch;
  std::unique_ptr<Formulas> formulas;

  Store<VariableId, Variable> variables;
  /// Coincident points have the same. The built-in entities, and what is made of points alone, have none.
  Store<EntityId, VariableId> first_variable;
  Store<RayId, RayRecord> rays;
  llvm::DenseMap<std::pair<std::uint32_t, std::uint32_t>, RayId> spans;  ///< By their ends.
  llvm::DenseMap<Slot, Quantity> quantities;
  /// The absolute values whose operand has the sign that makes it positive in the sketch.
  llvm::DenseSet<Slot> magnitudes;
  /// What planning gives values to, and all else is a formula of, in consecutive slots. In the plane they are
  /// the variables. In space they are the attributes' components, which closed forms give more directly.
  Slot first_coordinate = 0;
  std::uint32_t coordinate_count = 0;
  Space space;
  Store<EquationId, Equation> equations;
  std::vector<Guard> guards;
  Store<LimitId, LimitTerms> limits;  ///< Each has a guard.
  std::vector<Choice> sides;          ///< Every one that was read off the sketch.
  /// The constraints that left no equation, less the points that they merged: what is left is surplus.
  std::ptrdiff_t idle_statements = 0;

  Store<ParamId, ParamTerms> params;
  Store<MeasureId, Term> measures;
  Store<ConstraintId, Term>
      dimension_values;  ///< Of each `measurement = value`, and each candidate that has none.
  /// Each entity in the order of a `PlanEntity`'s slots.
  Store<EntityId, llvm::SmallVector<Term, 2>> shapes;

  /// None if the slot is not a variable's.
  VariableId variable_at(Slot slot) const;
  CoordinateId coordinate_at(Slot slot) const {
    return slot - first_coordinate < coordinate_count ? CoordinateId(slot - first_coordinate)
                                                      : CoordinateId();
  }
  Term term(CoordinateId id) const { return formulas->term(first_coordinate + id.index); }
  llvm::SmallVector<CoordinateId, 8> coordinates_of(Term term) const;
  Chart chart(EntityId id) const { return chart_of(model->entities[id].kind); }
  bool in_space() const { return model->space == 3; }
  /// The motions of a rigid figure.
  int rigid_freedom() const { return in_space() ? 6 : 3; }
  TermVec2 way(Ray ray) const { return ray.reversed ? -rays[ray.id].way : rays[ray.id].way; }
  /// In the plane: the direction of a free line or a body.
  VariableId direction_of(EntityId id) const {
    return VariableId(first_variable[id].index + (chart(id) == Chart::Body ? 2 : 0));
  }
  /// The ray of a free line, by its direction variable.
  RayId ray_of(VariableId direction) const {
    return quantities.lookup(heading(variables[direction].term).x.slot()).ray.id;
  }
  TermVec2 position(EntityId point) const { return {shapes[point][0], shapes[point][1]}; }

  /// A point's position; in the plane, with a z of 0.
  TermVec3 place(EntityId point) const {
    return {shapes[point][0], shapes[point][1], in_space() ? shapes[point][2] : formulas->constant(0)};
  }
  /// In space: three of an entity's shape's terms.
  TermVec3 shape_vector(EntityId entity, std::size_t which = 0) const {
    return {shapes[entity][3 * which], shapes[entity][(3 * which) + 1], shapes[entity][(3 * which) + 2]};
  }

  /// None for an entity that has none of its own.
  llvm::SmallVector<VariableId, 3> variables_of(EntityId entity) const;

  /// "the x of A"
  std::string describe(VariableId id) const;
  /// The points and bodies that have variables, and a place in the sketch.
  std::vector<EntityId> drawn_entities() const;

  /// The way between two points, each of which stands for all that are merged with it.
  Ray span(EntityId from, EntityId to);
  Term mark(Term term, const Quantity& quantity);
  Term length(RayId span) { return mark(norm(rays[span].way), {Quantity::Kind::Length, {span}}); }
  TermVec2 unit(Ray ray);
  /// How far a point is to the left of a free line.
  Term offset(TermVec2 point, EntityId line);

  /// How far an equation is from holding: a length, or for a turn degrees.
  Term error(EquationId id) const;
  /// The length, in the sketch, of a turn's shorter arm.
  double lever(EquationId turn) const;
  /// The error as a length, about as sensitive to each point's motion as a distance is.
  Term residual(EquationId id) const;
  /// Whether the slot is a coordinate's, a quantity's or a length's in space.
  bool is_leaf(Slot slot) const {
    return coordinate_at(slot) || quantities.count(slot) != 0 || space.lengths.count(slot) != 0;
  }
  /// The variables and quantities in a term; not those inside a quantity.
  llvm::SmallVector<Slot, 8> leaves_of(Term term) const;
  llvm::SmallVector<VariableId, 8> variables_of(Term term) const;
  llvm::SmallVector<VariableId, 8> variables_of(EquationId id) const;

  /// Adds the equations that hold a rigid figure still by a span or a body's ray: the start stays where the
  /// sketch has it, and so does the direction.
  std::array<EquationId, 3> add_frame(RayId base);

  /// Where a span starts, or the body whose ray it is.
  EntityId start_of(RayId base) const {
    return rays[base].is_span() ? rays[base].from : variables[rays[base].direction].entity;
  }

  Configuration sketched() const;
  /// The sketch that shows this configuration.
  Sketch sketch_of(const Configuration& configuration) const {
    return sketch_showing(evaluate(configuration));
  }
  /// The same, from the value of every formula.
  Sketch sketch_showing(const std::vector<double>& values) const;
  /// The ways between points that must stay apart, by their ends' coordinates; variables where they can be.
  struct Arm {
    std::array<EntityId, 2> ends;
    std::array<TermVec3, 2> at;
  };
  std::vector<Arm> arms() const;
  /// The value of every formula that exists so far, by its slot.
  std::vector<double> evaluate(const Configuration& configuration) const;
};

struct GraphOptions {
  Departures departures;
  /// Without this, `coincident` is an equation like any other, and can be found surplus or in conflict.
  bool merge_points = true;
  /// Writes candidates too. One that has no value gets the sketch's.
  bool with_candidates = false;
};

/// The graph has the same variables and own equations for every sketch.
ConstraintGraph build_graph(const Incidence& incidence, Sketch sketch, const GraphOptions& options = {});

}  // namespace gcs::graph
