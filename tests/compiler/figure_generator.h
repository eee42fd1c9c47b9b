// Seeded figures of several kinds, whose solutions and degrees of freedom are known.
#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tests/random.h"

namespace gcs::test {

using Place = std::complex<double>;

struct FigurePoint {
  std::string name;
  Place solution;
  Place sketch;
  bool exact = false;
};

struct FigureConstraint {
  std::string label;
  std::string text;  ///< All of it, or what comes before `= length`.
  std::optional<double> length;
};

/// How a figure is written down. None of it changes what the figure is.
struct Presentation {
  double scale = 1;
  Place offset;
  std::optional<std::uint64_t> shuffle;  ///< The seed of the statements' order.
};

struct Figure {
  std::vector<FigurePoint> points;
  std::vector<std::string> curves;  ///< The declarations of segments and arcs.
  std::vector<FigureConstraint> constraints;

  std::string text(const Presentation& presentation = {}) const;
};

enum class FigureKind : std::uint8_t {
  Truss,    ///< Each point is held to two others by distances or angles.
  Outline,  ///< A closed run of horizontal and vertical segments, some joined by `coincident`.
  Rounded,  ///< A convex outline of segments and tangent arcs.
  Prism,    ///< Two triangles that three distances hold together, which no sequence of loci builds.
};

inline constexpr std::array kFigureKinds = {FigureKind::Truss, FigureKind::Outline, FigureKind::Rounded,
                                            FigureKind::Prism};

/// It is about 100 across, and has no freedom and no surplus. Unless it is anchored, it floats.
Figure finished_figure(FigureKind kind, bool anchored, Random& random);

/// Drops constraints that take one degree of freedom each.
void loosen(Figure& figure, int dof, Random& random);

/// Adds a distance between two points, `factor` times what the solution has. Returns its label.
std::string plant_distance(Figure& figure, double factor, Random& random);

}  // namespace gcs::test
