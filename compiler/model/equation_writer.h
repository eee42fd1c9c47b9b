// What a kind of constraint writes its equations with.
//
// Equations are signed: each side and sense is read off the sketch, so that most are linear in lengths,
// offsets and directions, and none has a double root where the figure is regular.
#pragma once

#include <cstdint>
#include <string>

#include "compiler/model/formula.h"
#include "compiler/model/incidence.h"
#include "compiler/model/model.h"
#include "solver/plan.h"

namespace gcs {

using RayId = Id<struct RayRecord>;

/// The direction of a line, of the way between two points, or of the x axis.
struct Ray {
  RayId id{0};
  bool reversed = false;
};

inline constexpr Ray kAlongX;

enum class Sense : std::uint8_t { Same, Either };

/// A term's `value` is what the sketch shows.
class EquationWriter {
 public:
  EquationWriter() = default;
  EquationWriter(const EquationWriter&) = delete;
  EquationWriter& operator=(const EquationWriter&) = delete;
  EquationWriter(EquationWriter&&) = delete;
  EquationWriter& operator=(EquationWriter&&) = delete;
  virtual ~EquationWriter() = default;

  virtual const Incidence& incidence() const = 0;
  const Entity& entity(EntityId id) const { return incidence().model().entities[id]; }
  bool is(EntityId id, EntityKind kind) const { return entity(id).kind == kind; }
  bool is_round(EntityId id) const { return is(id, EntityKind::Circle) || is(id, EntityKind::Arc); }
  EntityId center(EntityId round) const { return entity(round).parts[0]; }
  virtual Term constant(double value) = 0;

  virtual Vector position(EntityId point) = 0;
  /// A point of a line.
  virtual Vector anchor(EntityId line) = 0;
  virtual Term distance(EntityId a, EntityId b) = 0;
  virtual Term radius(EntityId round) = 0;
  virtual Ray ray(EntityId line) = 0;
  virtual Ray ray(EntityId from, EntityId to) = 0;
  virtual Vector unit(Ray ray) = 0;
  /// How far a point is to the left of a line.
  virtual Term offset(Vector point, EntityId line) = 0;
  /// The angle from one ray to another, counter-clockwise: within half a turn of `around`.
  virtual Term turn(Ray from, Ray to, double around) = 0;

  /// Records a choice, and returns `preferred` unless a search is trying the alternative.
  virtual bool choose(bool preferred) = 0;
  /// The term with the sign that makes it positive in the sketch.
  Term signed_as_sketched(Term term) { return choose(!(term.value() < 0)) ? term : -term; }
  /// The absolute value of a length or an angle. In an equation, it keeps the side that the sketch shows.
  virtual Term magnitude(Term term) = 0;
  /// Whether this is for a `measure`, which must constrain nothing.
  virtual bool measuring() const = 0;

  virtual void zero(Term length) = 0;
  virtual void same_point(EntityId a, EntityId b) = 0;
  virtual void same_turn(Ray from, Ray to, Term degrees, Sense sense) = 0;
  /// Parallelism that a measurement needs. It is enforced in an equation, and checked in a `measure`.
  virtual void presume_parallel(Ray a, Ray b) = 0;
  /// Puts an entity where its `near` says.
  virtual void pin(EntityId entity) = 0;
  /// A condition that takes no freedom.
  virtual void require(CheckKind kind, Term term, std::string subject) = 0;
};

}  // namespace gcs
