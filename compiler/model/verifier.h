// What a kind of constraint says with, of a figure that has been built, whether it holds there.
//
// Unlike the equations, these formulas follow the language's definitions word for word: they have no sign, no
// choice and no chart, and read nothing but a plan's outputs. They serve the plane too, where z is 0.
#pragma once

#include "compiler/model/formula.h"
#include "compiler/model/vocabulary.h"

namespace gcs::inline model {

class Verifier {
 public:
  virtual ~Verifier() = default;

  virtual const Model& model() const = 0;
  const Entity& entity(EntityId id) const { return model().entities[id]; }
  bool is(EntityId id, KindSet kinds) const { return entity(id).is(kinds); }

  virtual Term constant(double value) = 0;
  /// A point, a centre, or a point of a line, a plane or an axis.
  virtual TermVec3 at(EntityId id) = 0;
  /// A line's or a cylinder's direction, or a plane's normal. It has length 1, unless it is a segment's.
  virtual TermVec3 axis(EntityId id) = 0;
  /// A body's or a frame's.
  virtual Axes<Term> axes(EntityId id) = 0;
  virtual Term radius(EntityId round) = 0;

  // Each is by how much the statement is off.
  virtual void expect_no_length(Term length) = 0;
  virtual void expect_no_way(const TermVec3& way) = 0;
  virtual void expect_no_angle(Term degrees) = 0;
  /// Two points between which the statement needs a direction.
  virtual void expect_apart(EntityId a, EntityId b) = 0;
  /// The entity is where its `near` says.
  virtual void expect_as_sketched(EntityId id) = 0;
};

/// A vector's length, with no work spent on coordinates that are always 0.
Term magnitude(const TermVec3& vector);

}  // namespace gcs::inline model
