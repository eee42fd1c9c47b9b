// A coarse raster of what is on the page, which prices the places where an annotation could go.
#pragma once

#include <cstdint>
#include <vector>

#include "compiler/drawing/renditions.h"

namespace gcs::drawing {

class OccupancyGrid {
 public:
  OccupancyGrid(const Box& figure_box, const Drawing& figure);

  /// Adds the cheapest of the choices, and returns its marks; null if each would put a label on another.
  const Drawing* place(const Renditions& choices);
  void remove(const Drawing& marks) { stamp(marks, -1); }

 private:
  /// The cost of a label on top of another, which is never accepted.
  static constexpr double kBlocked = 1e9;

  /// Counts, so that marks can be taken off again.
  struct Cell {
    std::int32_t figure = 0;
    std::int32_t dimension = 0;
    std::int32_t extension = 0;
    std::int32_t crowded = 0;  ///< Close to a line of the figure or a dimension line.
    std::int32_t solid = 0;    ///< Under a dot or an arrow.
    std::int32_t text = 0;
    bool outline = false;
    bool enclosed = true;  ///< Within a closed outline.
  };

  /// How much the marks would cross, crowd and sprawl, in about pixels of needless line. Counting stops at
  /// `limit`.
  double cost(const Drawing& marks, double limit) const;
  /// Points beyond the raster share its last cell, which stays empty.
  std::size_t index_of(Vec2 point) const;
  void stamp(const Drawing& marks, int count);
  void stamp_square(Vec2 center, int reach, std::int32_t Cell::* layer, int count);
  void stamp_stroke_point(Pen pen, Vec2 point, int count);
  void open_outside();
  double stroke_point_cost(Pen pen, Vec2 point) const;
  double label_point_cost(LabelKind kind, Vec2 point) const;

  Box box_;
  std::size_t columns_;
  std::size_t rows_;
  std::vector<Cell> cells_;
};

}  // namespace gcs::drawing
