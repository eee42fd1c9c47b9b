// What a kind of constraint writes its equations with in space: mates, which are the few kinds of equation
// that planning knows the loci of.
#pragma once

#include "compiler/model/statement_writer.h"

namespace gcs::inline model {

/// A direction: of a line, of a plane's normal, or of the way between two points. The world's axes come
/// first.
using BearingId = Id<struct Bearing>;

struct Mate {
  enum class Kind : std::uint8_t {
    Together,  ///< a is b.
    OnLine,    ///< a lies on the line through b along u.
    Offset,    ///< a lies `value` along u from the plane through b across u.
    Distance,  ///< a lies `value` from b.
    Radial,    ///< a lies `value` from the line through b along u.
    Parallel,  ///< u runs along v; in either sense, unless `value` says 0 or 180 degrees.
    Angle,     ///< u and v are `value` degrees apart.
    Twist,     ///< v lies `value` degrees from u toward w. Other mates keep it in their plane.
    Other,     ///< The length `value` is 0.
  };

  Kind kind = Kind::Other;
  TermVec3 a;
  TermVec3 b;
  BearingId u;
  BearingId v;
  Term value;
  BearingId w;
};

class MateWriter : public StatementWriter {
 public:
  /// A point, a centre, or a point of a line, a plane or an axis.
  virtual TermVec3 position(EntityId entity) = 0;
  /// A line's direction, an axis's, or a plane's normal.
  virtual BearingId bearing(EntityId entity) = 0;
  virtual BearingId bearing(EntityId from, EntityId to) = 0;
  virtual BearingId frame_axis(EntityId frame, std::size_t axis) = 0;
  virtual BearingId world_axis(std::size_t axis) = 0;
  virtual BearingId common_normal(BearingId u, BearingId v) = 0;
  virtual TermVec3 unit(BearingId bearing) = 0;
  /// The figure's, which makes a length of an angle.
  virtual double size() const = 0;

  /// What an offset, a distance, a radial distance or an angle measures.
  virtual Term measure(const Mate& mate) = 0;
  virtual void add(const Mate& mate) = 0;
  /// A mate that a measurement needs. It is enforced in an equation, and checked in a `measure`.
  virtual void presume(const Mate& mate) = 0;
};

}  // namespace gcs::inline model
