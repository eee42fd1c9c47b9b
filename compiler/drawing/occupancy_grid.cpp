#include "compiler/drawing/occupancy_grid.h"

#include <cmath>

namespace gcs::drawing {
namespace {

constexpr double kCell = 2;
/// The room around the figure that annotations may use.
constexpr double kSurround = 220;
constexpr double kTextMargin = 2;
/// No stroke that fits on a page has more samples.
constexpr double kMaxSamples = 8192;

int steps_over(double length, double spacing) {
  const double steps = std::ceil(length / spacing);
  return steps >= 1 ? static_cast<int>(std::min(steps, kMaxSamples)) : 1;
}

void sample_strokes(const Drawing& marks, double spacing, const auto& visit) {
  const auto sample_line = [&](Pen pen, Vec2 from, Vec2 to) {
    const int steps = steps_over(norm(to - from), spacing);
    for (int i = 0; i <= steps; ++i) visit(pen, between(from, to, 1.0 * i / steps));
  };
  for (const LineStroke& line : marks.lines) sample_line(line.pen, line.from, line.to);
  for (const auto& [pen, corners] : marks.polygons) {
    for (std::size_t i = 0; i < corners.size(); ++i)
      sample_line(pen, corners[i], corners[(i + 1) % corners.size()]);
  }
  for (const ArcStroke& arc : marks.arcs) {
    const int steps = steps_over(arc.radius * arc.sweep, spacing);
    for (int i = 0; i <= steps; ++i) visit(arc.pen, arc.at(arc.start + (arc.sweep * i / steps)));
  }
}

void sample_label(const Label& label, double margin, double spacing, const auto& visit) {
  const Vec2 along = (label.half_size.x + margin) * label.along;
  const Vec2 across = (label.half_size.y + margin) * left_of(label.along);
  const int columns = steps_over(norm(along), spacing);
  const int rows = steps_over(norm(across), spacing);
  for (int column = -columns; column <= columns; ++column) {
    for (int row = -rows; row <= rows; ++row) {
      visit(label.center + (1.0 * column / columns) * along + (1.0 * row / rows) * across);
    }
  }
}

Vec2 middle_of(const Arrow& arrow) { return arrow.tip - (0.65 * kArrowLength) * arrow.direction; }

double when(bool holds, double cost) { return holds ? cost : 0; }

}  // namespace

OccupancyGrid::OccupancyGrid(const Box& figure_box, const Drawing& figure)
    : box_(figure_box.grown(kSurround)),
      columns_(static_cast<std::size_t>(box_.size().x / kCell) + 1),
      rows_(static_cast<std::size_t>(box_.size().y / kCell) + 1),
      cells_((columns_ * rows_) + 1) {
  stamp(figure, 1);
  open_outside();
}

std::size_t OccupancyGrid::index_of(Vec2 point) const {
  if (!box_.contains(point)) return columns_ * rows_;
  const Vec2 offset = point - box_.low;
  return (static_cast<std::size_t>(offset.y / kCell) * columns_) + static_cast<std::size_t>(offset.x / kCell);
}

void OccupancyGrid::stamp_square(Vec2 center, int reach, std::int32_t Cell::* layer, int count) {
  for (int row = -reach; row <= reach; ++row) {
    for (int column = -reach; column <= reach; ++column) {
      cells_[index_of(center + Vec2{.x = column * kCell, .y = row * kCell})].*layer += count;
    }
  }
}

void OccupancyGrid::stamp_stroke_point(Pen pen, Vec2 point, int count) {
  Cell& cell = cells_[index_of(point)];
  if (pen == Pen::Extension) {
    cell.extension += count;
    return;
  }
  (pen == Pen::Dimension ? cell.dimension : cell.figure) += count;
  if (pen == Pen::Outline || pen == Pen::Surface) cell.outline = true;
  stamp_square(point, 4, &Cell::crowded, count);
}

void OccupancyGrid::stamp(const Drawing& marks, int count) {
  // Samples half a cell apart leave no gap in a line or a label.
  sample_strokes(marks, kCell / 2, [&](Pen pen, Vec2 point) { stamp_stroke_point(pen, point, count); });
  for (const Dot& dot : marks.dots) stamp_square(dot.at, 1, &Cell::solid, count);
  for (const Arrow& arrow : marks.arrows) stamp_square(middle_of(arrow), 1, &Cell::solid, count);
  for (const Label& label : marks.labels) {
    sample_label(label, kTextMargin, kCell / 2, [&](Vec2 point) { cells_[index_of(point)].text += count; });
  }
  cells_.back() = {.enclosed = false};
}

void OccupancyGrid::open_outside() {
  std::vector<std::size_t> pending;
  const auto reach = [&](std::size_t index) {
    if (index >= columns_ * rows_ || !cells_[index].enclosed || cells_[index].outline) return;
    cells_[index].enclosed = false;
    pending.push_back(index);
  };
  // Stepping off a row's end lands on the next row's start, and both are outside the figure.
  reach(0);
  while (!pending.empty()) {
    const std::size_t index = pending.back();
    pending.pop_back();
    for (const std::size_t next : {index + 1, index - 1, index + columns_, index - columns_}) reach(next);
  }
}

double OccupancyGrid::stroke_point_cost(Pen pen, Vec2 point) const {
  if (!box_.contains(point)) return kBlocked;
  const Cell& cell = cells_[index_of(point)];
  const double always = when(cell.text > 0, 40);
  if (pen == Pen::Extension) {
    // Extension lines may share a path, and cross the figure, but should not cross dimension lines.
    return always + 0.7 + when(cell.figure > 0, 1) + when(cell.dimension > 0, 22);
  }
  return always + 0.1 + when(cell.crowded > 0, 2.5) + when(cell.figure > 0 || cell.dimension > 0, 8) +
         when(cell.extension > 0, 14) + when(cell.solid > 0, 6) + when(cell.enclosed, 0.5);
}

double OccupancyGrid::label_point_cost(LabelKind kind, Vec2 point) const {
  const Cell& cell = cells_[index_of(point)];
  if (cell.text > 0 || !box_.contains(point)) return kBlocked;
  return when(cell.figure > 0 || cell.solid > 0, 30) + when(cell.dimension > 0 || cell.extension > 0, 20) +
         when(cell.enclosed, kind == LabelKind::Name ? 0.1 : 0.25);
}

double OccupancyGrid::cost(const Drawing& marks, double limit) const {
  double total = 0;
  for (const Label& label : marks.labels) {
    sample_label(label, 1, kCell, [&](Vec2 point) { total += label_point_cost(label.kind, point); });
  }
  for (const Arrow& arrow : marks.arrows) total += when(cells_[index_of(middle_of(arrow))].solid > 0, 30);
  if (total >= limit) return total;
  sample_strokes(marks, kCell, [&](Pen pen, Vec2 point) { total += stroke_point_cost(pen, point); });
  return total;
}

const Drawing* OccupancyGrid::place(const Renditions& choices) {
  const Drawing* cheapest = nullptr;
  double least = kBlocked;
  for (const Rendition& choice : choices) {
    const double total = choice.cost + cost(choice.marks, least - choice.cost);
    // The margin makes the first of equally good choices win, whatever the rounding.
    if (total < least - 1e-6) {
      least = total;
      cheapest = &choice.marks;
    }
  }
  if (cheapest != nullptr) stamp(*cheapest, 1);
  return cheapest;
}

}  // namespace gcs::drawing
