// A solved figure as a designer sees it.
#pragma once

#include <complex>
#include <vector>

#include "compiler/completion/suggestions/joints.h"
#include "compiler/completion/suggestions/precision.h"

namespace gcs::completion::inline suggestions {

/// Two segments that run side by side, the shorter first, or two rounds about one centre.
struct Wall {
  EntityId first;
  EntityId second;
  double thickness = 0;
  double length = 0;  ///< Along which they face each other.
};

class Figure {
 public:
  using Point = std::complex<double>;

  /// The analysis must have solved it.
  Figure(const Incidence& incidence, const analysis::Analysis& analysis, const Precision& precision);

  const Model& model() const { return incidence_.model(); }
  const Entity& entity(EntityId id) const { return model().entities[id]; }
  bool is(EntityId id, EntityKind kind) const { return entity(id).kind == kind; }
  const Incidence& incidence() const { return incidence_; }
  const std::vector<analysis::LoosePart>& loose_parts() const { return analysis_.loose_parts; }
  const Precision& precision() const { return precision_; }
  bool anchored() const { return !model().floating; }
  /// Among so many things, or in a rough scatter of points, some touch and match by chance. No search goes
  /// through all the pairs of such a figure.
  bool is_crowded() const { return is_crowded_; }
  double size() const { return solved().size; }

  // In the order of the file. The built-in ones come first, if the figure is anchored. Fillets and chamfers
  // follow from their corners, and are left out with their points.
  const std::vector<EntityId>& points() const { return points_; }  ///< One of those that coincide.
  const std::vector<EntityId>& lines() const { return lines_; }    ///< With segments.
  const std::vector<EntityId>& segments() const { return segments_; }
  const std::vector<EntityId>& rounds() const { return rounds_; }
  const std::vector<Wall>& walls() const { return walls_; }
  // These three are for space.
  const std::vector<EntityId>& planes() const { return planes_; }
  const std::vector<Joint>& joints() const { return joints_; }
  /// Those of a body that are points, lines or planes; or else the entity itself.
  std::vector<EntityId> features_of(EntityId id) const;
  /// A point's nearest others, nearest first.
  llvm::ArrayRef<EntityId> neighbours(EntityId point) const { return neighbours_[point]; }
  /// The segments, lines and arcs that end at a point.
  llvm::ArrayRef<EntityId> curves_at(EntityId point) const {
    return curves_at_[incidence().representative(point)];
  }
  bool is_end(EntityId point, EntityId curve) const { return llvm::is_contained(curves_at(point), curve); }
  /// The segment or line through two points, if one is declared.
  EntityId edge_between(EntityId a, EntityId b) const;
  /// A circle, arc or sphere of which the point is the centre, if there is one.
  EntityId round_about(EntityId point) const { return round_about_[incidence().representative(point)]; }

  /// Whether it, or a part of it, can move.
  bool is_loose(EntityId id) const { return loose_[id]; }
  bool any_is_loose(llvm::ArrayRef<EntityId> ids) const {
    return std::ranges::any_of(ids, [&](EntityId id) { return is_loose(id); });
  }
  /// Whether a point moves along one axis at most, as the end of a floating figure's base does.
  bool is_steady(EntityId point) const { return freedom(point) < 2; }
  /// How many of its variables move.
  int freedom(EntityId id) const { return moving_[id]; }
  /// A point, a centre, or a point of a line.
  Vec3 place(EntityId id) const;
  Point at(EntityId id) const { return {place(id).x, place(id).y}; }
  Point along(EntityId line) const;
  /// In a line's own frame.
  Point relative(Point point, EntityId line) const { return (point - at(line)) / along(line); }
  /// Whether a point lies abreast of what is drawn of a curve.
  bool is_abreast(Point point, EntityId curve) const;
  /// In space: a line's direction, a cylinder's, or a plane's normal.
  Vec3 bearing(EntityId id) const;
  const Sketch& solved() const { return *analysis_.solved; }
  const Geometry& pose(EntityId id) const { return solved().geometry[id]; }
  /// A segment's length, or a radius; else the figure's size.
  double extent(EntityId id) const;
  /// Of the thinnest wall that it is a side of, or an end of a side.
  double thinnest_wall(EntityId id) const { return thinnest_wall_[incidence().representative(id)]; }
  /// How far a length may be from what it is meant to be, at a feature of this size.
  double slack(double feature) const;
  /// How often the file measures something by this name.
  int habit(std::string_view measurement) const;
  /// How the file would give the size of a round: by `radius` or by `diameter`.
  std::string_view size_name(EntityId round) const {
    return by_diameter_ && !is(round, EntityKind::Arc) ? "diameter" : "radius";
  }

 private:
  void list(EntityId id);
  void find_neighbours();
  void note_walls();
  bool is_rough_scatter() const;

  const Incidence& incidence_;
  const analysis::Analysis& analysis_;
  Precision precision_;
  bool by_diameter_;
  bool is_crowded_ = false;
  std::vector<EntityId> points_;
  std::vector<EntityId> lines_;
  std::vector<EntityId> segments_;
  std::vector<EntityId> rounds_;
  std::vector<EntityId> planes_;
  std::vector<Wall> walls_;
  std::vector<Joint> joints_;
  Store<EntityId, llvm::SmallVector<EntityId, 6>> neighbours_;
  Store<EntityId, llvm::SmallVector<EntityId, 2>> curves_at_;
  Store<EntityId, EntityId> round_about_;
  Store<EntityId, double> thinnest_wall_;
  Store<EntityId, bool> loose_;
  Store<EntityId, int> moving_;
};

}  // namespace gcs::completion::inline suggestions
