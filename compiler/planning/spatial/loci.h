// Where a point's loci meet: lines, planes, spheres, cylinders and other quadrics.
//
// Two quadrics that bend alike, in space or within a plane, differ by a plane. What comes down to a line and
// one more locus is explicit, and the rest is algebraic.
#pragma once

#include "compiler/planning/core/linear_form.h"
#include "compiler/planning/spatial/contacts.h"

namespace gcs::planning::spatial {

class Loci {
 public:
  struct Source {
    CauseId cause;
    bool is_gauge = false;
  };

  /// They are measured from `origin`, which should lie near them.
  Loci(const Mover& mover, const KnownVec3& origin) : mover_(mover), origin_(origin) {}

  const KnownVec3& origin() const { return origin_; }
  void add_point(const KnownVec3& at, Source source);
  void add_line(const KnownVec3& through, const KnownVec3& unit, Source source);
  void add_plane(const KnownVec3& through, const KnownVec3& normal, Source source);
  /// With an axis it is a cylinder.
  void add_sphere(const KnownVec3& center, KnownValue radius, const std::optional<KnownVec3>& axis,
                  Source source);
  /// In the unknowns 0, 1 and 2, which are measured from the origin.
  void add(const Polynomial& polynomial, Source source);

  /// The meeting that the sketch shows; none if they do not determine one. `ordinal` tells the mover's
  /// choices apart.
  std::optional<Found<KnownVec3>> meet(const Vec3& sketched, std::uint32_t ordinal);

 private:
  struct Line {
    KnownVec3 through;
    KnownVec3 along;
    Source source;
  };
  /// normal . x = offset
  struct Plane {
    KnownVec3 normal;
    KnownValue offset;
    Source source;
  };
  /// x . bend(x) + 2 slope . x + value = 0, which is about distance^2 - radius^2.
  struct Quadric {
    Axes<KnownValue> bend;
    KnownVec3 slope;
    KnownValue value;
    KnownValue radius;
    Source source;
  };

  Source join(Source a, Source b) const;
  /// The plane on which they meet, within `plane` if there is one.
  std::optional<Plane> difference(const Quadric& kept, const Quadric& other, const Plane* plane) const;
  /// Those of the planes that are most plainly independent; two at most.
  llvm::SmallVector<Plane, 2> firmest_planes() const;
  /// Puts planes in place of quadrics, until there are two planes or no more can be.
  void subtract_quadrics();
  std::optional<Found<KnownVec3>> meet_on(const Line& line, const Vec3& sketched, std::uint32_t ordinal);
  Found<KnownVec3> cut(const Line& line, const Plane& plane) const;
  std::optional<Found<KnownVec3>> meet_quadrics(const Plane* plane, const Vec3& sketched,
                                                std::uint32_t ordinal);

  const Mover& mover_;
  KnownVec3 origin_;
  std::optional<Found<KnownVec3>> point_;
  std::optional<Line> line_;
  llvm::SmallVector<Plane, 0> planes_;
  llvm::SmallVector<Quadric, 0> quadrics_;
};

}  // namespace gcs::planning::spatial
