// A figure whose solution is known, and the ways to write it down and to spoil it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/number_text.h"
#include "solver/plan.h"
#include "solver/triple.h"
#include "tests/random.h"

namespace gcs::test {

/// A line or a plane goes through `at`, and the z axis is its direction or its normal.
struct Pose {
  Vec3 at;
  Axes<double> axes = kUnturned;

  Vec3 operator()(const Vec3& own) const { return at + axes(own); }
  Pose operator()(const Pose& own) const { return {(*this)(own.at), axes(own.axes)}; }
  Pose to_own(const Pose& outer) const { return {axes.to_own(outer.at - at), axes.inverse()(outer.axes)}; }
};

/// A point, a line, a plane or a body.
struct FigureEntity {
  ShapeKind kind = ShapeKind::Point;
  std::string name;  ///< A member's is `body.member`.
  Pose solution;
  Pose sketch;  ///< A member's is in its body's frame.
  bool exact = false;
  std::optional<std::size_t> body;
};

struct FigureConstraint {
  std::string label;
  std::string text;  ///< All of it, or what comes before `= value`.
  std::optional<double> value;
  bool is_angle = false;
  bool takes_one = true;  ///< Whether dropping it frees exactly one motion, whatever else is dropped.
};

/// How a figure is written down. None of it changes what the figure is.
struct Presentation {
  double scale = 1;
  Axes<double> turn = kUnturned;  ///< About the origin, for a figure in space.
  Vec3 offset;
  std::optional<std::uint64_t> shuffle;  ///< The seed of the statements' order.
  bool with_params = false;              ///< Param i is then the value of the i-th constraint that has one.
};

struct Figure {
  int space = 2;
  std::vector<FigureEntity> entities;
  std::vector<std::string> curves;  ///< The declarations of what is drawn from points.
  std::vector<FigureConstraint> constraints;

  /// Gives it the next label.
  void state(FigureConstraint constraint);
  std::string text(const Presentation& presentation = {}) const;
};

/// The shortest text that reads back as the same number.
std::string exact_text(double value);
/// `name(a, b)`
std::string call(const std::string& name, const std::vector<std::string>& operands);

/// Drops constraints that take one degree of freedom each.
void loosen(Figure& figure, int dof, Random& random);

/// Adds a distance between two points, `factor` times what the solution has. Returns its label.
std::string plant_distance(Figure& figure, double factor, Random& random);

}  // namespace gcs::test
