// What a kind of constraint writes its equations with in the plane.
#pragma once

#include "compiler/model/statement_writer.h"

namespace gcs::inline model {

using RayId = Id<struct RayRecord>;

/// The direction of a line, of the way between two points, or of the x axis.
struct Ray {
  RayId id{0};
  bool reversed = false;
};

inline constexpr Ray kAlongX;

class EquationWriter : public StatementWriter {
 public:
  virtual TermVec2 position(EntityId point) = 0;
  /// A point of a line.
  virtual TermVec2 anchor(EntityId line) = 0;
  virtual Ray ray(EntityId line) = 0;
  virtual Ray ray(EntityId from, EntityId to) = 0;
  virtual TermVec2 unit(Ray ray) = 0;
  /// How far a point is to the left of a line.
  virtual Term offset(TermVec2 point, EntityId line) = 0;
  /// The angle from one ray to another, counter-clockwise: within half a turn of `around`.
  virtual Term turn(Ray from, Ray to, double around) = 0;

  virtual void same_turn(Ray from, Ray to, Term degrees, Sense sense) = 0;
  /// Parallelism that a measurement needs. It is enforced in an equation, and checked in a `measure`.
  virtual void presume_parallel(Ray a, Ray b) = 0;
};

}  // namespace gcs::inline model
