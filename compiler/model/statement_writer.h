// What a kind of constraint writes its equations with, in the plane and in space alike.
//
// Equations are signed: each side and sense is read off the sketch, so that most are linear in lengths,
// offsets and directions, and none has a double root where the figure is regular.
#pragma once

#include <cstdint>
#include <string>

#include "compiler/model/formula.h"
#include "compiler/model/incidence.h"
#include "compiler/model/vocabulary.h"
#include "solver/plan.h"

namespace gcs::inline model {

enum class Sense : std::uint8_t { Same, Either };

/// A term's `value` is what the sketch shows.
class StatementWriter {
 public:
  virtual ~StatementWriter() = default;

  virtual const Incidence& incidence() const = 0;
  const Entity& entity(EntityId id) const { return incidence().model().entities[id]; }
  bool is(EntityId id, EntityKind kind) const { return entity(id).kind == kind; }
  bool is_round(EntityId id) const { return entity(id).is(kWithRadius); }
  /// Or a cylinder's axis.
  EntityId center(EntityId round) const { return entity(round).parts[0]; }
  virtual Term constant(double value) = 0;

  /// Between two points.
  virtual Term distance(EntityId a, EntityId b) = 0;
  virtual Term radius(EntityId round) = 0;

  /// Records a choice, and returns `preferred` unless a search is trying the alternative.
  virtual bool choose(bool preferred) = 0;
  /// The term with the sign that makes it positive in the sketch.
  Term signed_as_sketched(Term term) { return choose(!(term.value() < 0)) ? term : -term; }
  /// The absolute value of a length or an angle. Where an equation is solved for it, it keeps the side that
  /// the sketch shows.
  virtual Term magnitude(Term term) = 0;
  /// Whether this is for a `measure`, which must constrain nothing.
  virtual bool measuring() const = 0;

  virtual void zero(Term length) = 0;
  virtual void same_point(EntityId a, EntityId b) = 0;
  /// Puts an entity where its `near` says.
  virtual void pin(EntityId entity) = 0;
  /// A condition that takes no freedom.
  virtual void require(CheckKind kind, Term term, std::string subject) = 0;
};

}  // namespace gcs::inline model
