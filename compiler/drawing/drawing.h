// A laid-out picture, in no file format. Coordinates are pixels, with y up.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compiler/drawing/vec2.h"

namespace gcs::drawing {

inline constexpr double kFontSize = 13;
inline constexpr double kArrowLength = 9;
inline constexpr double kDotRadius = 2.5;

enum class Pen : std::uint8_t {
  Outline,
  Construction,
  Dimension,
  Extension,
  CentreLine,
  Faint,    ///< What only helps the eye: an equator, a body's ties, the world's axes.
  Surface,  ///< A sphere's or a cylinder's outline, with a tint inside.
  Plane,    ///< A patch, with a tint inside.
};

struct LineStroke {
  Pen pen = Pen::Outline;
  Vec2 from;
  Vec2 to;
};

/// Counter-clockwise from the angle `start`. A full turn is a circle.
struct ArcStroke {
  Pen pen = Pen::Outline;
  Vec2 center;
  double radius = 0;
  double start = 0;
  double sweep = kFullTurn;

  Vec2 at(double angle) const { return center + radius * toward(angle); }
  Box bounds() const;
};

struct Polygon {
  Pen pen = Pen::Outline;
  std::vector<Vec2> corners;
};

struct Arrow {
  Vec2 tip;
  Vec2 direction;  ///< Of length 1.
};

struct Dot {
  Vec2 at;
  bool construction = false;
};

enum class LabelKind : std::uint8_t { Name, Value, Caption };

struct Label {
  LabelKind kind = LabelKind::Value;
  std::string text;
  Vec2 half_size;  ///< Along the text and across it.
  Vec2 center;
  Vec2 along{.x = 1};  ///< The reading direction, of length 1.

  /// The font is the viewer's choice, so the size is an estimate that suits the wider ones.
  static Label of(LabelKind kind, std::string text);
  /// Upright, and `gap` away from `point` in the given direction.
  Label beside(Vec2 point, Vec2 direction, double gap) const;
};

struct Drawing {
  std::vector<LineStroke> lines;
  std::vector<ArcStroke> arcs;
  std::vector<Polygon> polygons;
  std::vector<Arrow> arrows;
  std::vector<Dot> dots;
  std::vector<Label> labels;

  void add(const Drawing& other);
  Box bounds() const;
};

}  // namespace gcs::drawing
