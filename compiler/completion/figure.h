// A solved figure as a designer sees it, and the constraints that come to mind.
#pragma once

#include <complex>
#include <vector>

#include "compiler/completion/joints.h"
#include "compiler/completion/trial.h"

namespace gcs::completion {

struct Suggestion {
  /// From the most welcome down.
  enum class Kind : std::uint8_t {
    Leaf,  ///< Of a tree decomposition, or the only way to hold something.
    Coincidence,
    Alignment,
    Tangency,
    Contact,
    Squareness,
    Symmetry,
    Equality,
    Radius,
    Length,
    Angle,
    Neighbour,
    Place,
    Last,
  };

  Kind kind;
  double cost = 0;  ///< Orders those of one kind.
  SimpleConstraint constraint;
};

using Suggestions = std::vector<Suggestion>;

class Figure {
 public:
  using Point = std::complex<double>;

  /// The trial must have solved.
  explicit Figure(const Trial& trial);

  const Model& model() const { return trial_.model; }
  const Entity& entity(EntityId id) const { return model().entities[id]; }
  const Incidence& incidence() const { return trial_.incidence; }
  bool anchored() const { return !model().floating; }
  /// In so large a figure, things touch and match by chance.
  bool is_crowded() const { return points_.size() > 500; }
  double size() const { return size_; }

  // In the order of the file. The built-in ones come first, if the figure is anchored.
  const std::vector<EntityId>& points() const { return points_; }  ///< One of those that coincide.
  const std::vector<EntityId>& lines() const { return lines_; }    ///< With segments.
  const std::vector<EntityId>& rounds() const { return rounds_; }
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
  /// In space: a line's direction, a cylinder's, or a plane's normal.
  Vec3 bearing(EntityId id) const;
  const Geometry& pose(EntityId id) const { return trial_.analysis.solved->geometry[id]; }
  /// A segment's length, or a radius; else the figure's size.
  double extent(EntityId id) const;
  /// How often the file measures something by this name.
  int habit(std::string_view measurement) const;

 private:
  void list(EntityId id);
  void find_neighbours();

  const Trial& trial_;
  double size_;
  std::vector<EntityId> points_;
  std::vector<EntityId> lines_;
  std::vector<EntityId> rounds_;
  std::vector<EntityId> planes_;
  std::vector<Joint> joints_;
  Store<EntityId, llvm::SmallVector<EntityId, 6>> neighbours_;
  Store<EntityId, llvm::SmallVector<EntityId, 2>> curves_at_;
  Store<EntityId, bool> loose_;
  Store<EntityId, int> moving_;
};

/// Each lot is best judged once the one before it holds, since only then is it plain what follows from what.
enum class Lot : std::uint8_t { Layout, Contacts, Likeness };

/// The relations of that lot which the figure nearly shows.
Suggestions suggest_relations(const Figure& figure, Lot lot);

/// Enough measurements to hold every entity by those before it. `variant` shuffles those between neighbours.
Suggestions suggest_dimensions(const Figure& figure, std::uint64_t variant);

// What those two do in each space.
namespace planar {
Suggestions suggest_relations(const Figure& figure, Lot lot);
Suggestions suggest_dimensions(const Figure& figure, std::uint64_t variant);
}  // namespace planar

namespace spatial {
Suggestions suggest_relations(const Figure& figure, Lot lot);
Suggestions suggest_dimensions(const Figure& figure, std::uint64_t variant);
}  // namespace spatial

}  // namespace gcs::completion
