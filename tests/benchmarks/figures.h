// Generated figures of any size, in a form that both this compiler and its peer can be given.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace gcs::bench {

struct Position {
  double x = 0;
  double y = 0;
};

/// A constraint between two points.
struct Tie {
  enum class Kind : std::uint8_t { Distance, Horizontal, Vertical };
  Kind kind = Kind::Distance;
  std::size_t from = 0;
  std::size_t to = 0;
  double length = 0;
};

/// The first point is fixed at the origin, so multiplying every length by a number scales the whole solution.
struct Figure {
  std::vector<Position> solution;
  std::vector<Position> sketch;  ///< The solution, off by up to 2% of an edge.
  std::vector<Tie> ties;

  void add_point(Position exact);
  /// A distance is the one that the two points have in the solution.
  void add_tie(Tie::Kind kind, std::size_t from, std::size_t to);
};

/// A slightly irregular strip of triangles, held by distances.
Figure strip(std::size_t points);
/// A polyline of alternately horizontal and vertical segments, with lengths.
Figure stairs(std::size_t points);
/// A chain of triangles, each tied to the last by three distances. `points` is a multiple of 3.
Figure prisms(std::size_t points);

/// A square mesh of `side` by `side` points, held by distances. With a diagonal in each cell, it has one
/// surplus distance for each inner point. Without, it can shear.
Figure mesh(std::size_t side, bool braced);

/// Adds a last tie to a strip, 1% too long, across the four points in its middle. Returns the six ties among
/// those, which conflict.
std::vector<std::size_t> plant_conflict(Figure& strip);

/// The param that multiplies every length in `source_of`'s text.
inline constexpr const char* kScaleParam = "k";

std::string point_name(std::size_t point);
std::string source_of(const Figure& figure);

/// Separate rectangles that have a width and no height or place: three degrees of freedom each.
std::string loose_rectangles(std::size_t count);

/// The farthest that a point lies from the scaled solution, as a fraction of that solution's size.
double error_of(const Figure& figure, double scale, std::span<const Position> found);

}  // namespace gcs::bench
