// Finds how something rigid is turned, from directions that it must have and angles that it must make.
//
// One axis and a twist about it are explicit. Two angles that share a direction give an axis. Three that
// share none are three quadrics in a quaternion, with 8 roots at most.
#pragma once

#include "compiler/planning/spatial/translation.h"

namespace gcs::planning::spatial {

class Rotation {
 public:
  explicit Rotation(const Mover& mover) : mover_(mover) {}

  // All vectors have length 1.

  /// With a choice, it may run either way.
  void add_match(const Axis& match, graph::Choice sense = {});
  /// `own` makes this angle with `known`.
  void add_angle(const KnownVec3& own, const KnownVec3& known, KnownValue degrees, const Contact& contact);
  void add_cosine(const KnownVec3& own, const KnownVec3& known, KnownValue cosine, const Contact& contact);
  /// A contact of two directions.
  void add(const Contact& contact);

  /// One of its axes, if any is known. This and the next may make choices and add conditions, even if they
  /// find nothing.
  std::optional<Axis> axis();
  /// For a line or a plane, only z is set.
  std::optional<Found<Axes<KnownValue>>> in_closed_form();
  std::optional<Found<Axes<KnownValue>>> by_three_angles() const;

 private:
  struct Match {
    Axis axis;
    graph::Choice sense;
  };
  struct Cone {
    KnownVec3 own;
    KnownVec3 known;
    KnownValue cosine;
    /// The squares of the sine and the cosine of half the angle, which are precise where it is flat.
    KnownValue near;
    KnownValue far;
    CauseId cause;
    MateId mate;
    bool is_gauge = false;
  };

  Axis directed(const Match& match, const std::optional<Axis>& first) const;
  /// The unit vector at the two cones' angles from `first` and `second`.
  KnownVec3 between(const std::array<const Cone*, 2>& cones, const KnownVec3& first, const KnownVec3& second,
                    const Vec3& sketched, CauseId& cause) const;
  std::optional<Axis> axis_of_cones() const;
  std::optional<Found<Axes<KnownValue>>> twist_by_cone(const Axis& axis) const;
  /// A root of `square`, which is about 1 at most.
  KnownValue root_of(KnownValue square, KnownValue radius, bool positive, const Cone& cone,
                     std::uint32_t ordinal, CauseId& cause) const;
  std::optional<Found<Axes<KnownValue>>> solve(const std::array<const Cone*, 3>& cones) const;

  const Mover& mover_;
  llvm::SmallVector<Match, 0> matches_;
  llvm::SmallVector<Match, 0> flat_angles_;  ///< Matches that other params make angles of.
  llvm::SmallVector<Cone, 0> cones_;
  std::optional<Axis> axis_;
};

}  // namespace gcs::planning::spatial
