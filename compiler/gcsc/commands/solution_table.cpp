#include "compiler/gcsc/commands/solution_text.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "compiler/codegen/plan_words.h"
#include "compiler/drawing/vec2.h"
#include "compiler/model/entity_kinds.h"
#include "compiler/model/geometry.h"
#include "compiler/support/numbers.h"
#include "compiler/support/spelling.h"

namespace gcs::gcsc::commands {
namespace {

constexpr int kDigits = 7;
constexpr double kDegreesScale = 100;

struct Cell {
  std::string heading;
  std::string number;
};

struct Row {
  std::string name;
  std::vector<Cell> cells;
  std::string unit;
};

/// Numbers are aligned on their decimal points, and headings on the right. All rows have the same headings.
class Table {
 public:
  explicit Table(std::string_view title) : title_(title), name_width_(title.size()) {}

  void add(Row row) {
    row.name = printable(row.name);
    name_width_ = std::max(name_width_, display_width(row.name));
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const auto& [heading, number] = row.cells[i];
      if (rows_.empty()) columns_.push_back({.heading = heading});
      columns_[i].whole = std::max(columns_[i].whole, whole_width(number));
      columns_[i].fraction = std::max(columns_[i].fraction, number.size() - whole_width(number));
    }
    rows_.push_back(std::move(row));
  }

  void append_to(std::string& text) const {
    if (rows_.empty()) return;
    text.append("\n").append(title_).append(name_width_ - title_.size(), ' ');
    for (const Column& column : columns_) {
      text.append(column.width() - column.heading.size(), ' ').append(column.heading);
    }
    text += '\n';
    for (const Row& row : rows_) append_row(text, row);
  }

 private:
  struct Column {
    std::string heading;
    std::size_t whole = 0;
    std::size_t fraction = 0;
    /// With the gap before it.
    std::size_t width() const { return 3 + std::max(heading.size(), whole + fraction); }
  };

  static std::size_t whole_width(std::string_view number) {
    return std::min(number.find('.'), number.size());
  }

  void append_row(std::string& text, const Row& row) const {
    text += row.name;
    std::size_t owed = name_width_ - display_width(row.name);
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::string& number = row.cells[i].number;
      const std::size_t before = columns_[i].width() - columns_[i].fraction - whole_width(number);
      text.append(owed + before, ' ').append(number);
      owed = columns_[i].width() - before - number.size();
    }
    if (!row.unit.empty()) text.append(owed + 1, ' ').append(row.unit);
    text += '\n';
  }

  std::string_view title_;
  std::size_t name_width_;
  std::vector<Column> columns_;
  std::vector<Row> rows_;
};

/// Lengths are all rounded at the same decimal place, below which they hold only the run's rounding errors.
double largest_length(const Plan& plan, const Runner& solved) {
  double largest = 0;
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    const Shape shape = solved.shape(i);
    largest = std::max(
        {largest, std::abs(shape.at[0]), std::abs(shape.at[1]), std::abs(shape.at[2]), shape.radius});
  }
  return largest;
}

/// A direction is an angle in the plane, and a vector in space.
std::vector<Cell> cells_of(const Shape& shape, int space, double scale) {
  std::vector<Cell> cells;
  const auto add = [&](std::string heading, double value, double size) {
    cells.push_back({std::move(heading), text_at_scale(value, size, kDigits)});
  };
  const auto add_vector = [&](const std::string& prefix, const Vec3& vector, double size) {
    for (int axis = 0; axis < space; ++axis) add(prefix + static_cast<char>('x' + axis), vector[axis], size);
  };
  const auto add_angle = [&](const char* heading, double radians) {
    add(heading, drawing::to_degrees(radians), kDegreesScale);
    if (cells.back().number == "-180") cells.back().number = "180";
  };
  const auto angle_of = [](const Vec3& vector) { return std::atan2(vector.y, vector.x); };
  const Geometry geometry = geometry_of(shape);
  const Vec3& at = geometry.at;
  const Vec3 way = geometry.end - geometry.start;
  if (shape.kind != ShapeKind::Segment) add_vector("", at, scale);
  switch (shape.kind) {
    case ShapeKind::Point:
      break;
    case ShapeKind::Segment:
      add("length", norm(way), scale);
      space == 2 ? add_angle("direction", angle_of(way)) : add_vector("u", geometry.axis(), 1);
      break;
    case ShapeKind::Line:
      space == 2 ? add_angle("direction", angle_of(geometry.axis())) : add_vector("u", geometry.axis(), 1);
      break;
    case ShapeKind::Plane:
      add_vector("n", geometry.axis(), 1);
      break;
    case ShapeKind::Cylinder:
      add_vector("u", geometry.axis(), 1);
      [[fallthrough]];
    case ShapeKind::Circle:
    case ShapeKind::Sphere:
      add("radius", shape.radius, scale);
      break;
    case ShapeKind::Arc:
      add("radius", shape.radius, scale);
      add_angle("from", angle_of(geometry.start - at));
      add_angle("sweep", drawing::wrapped(angle_of(geometry.end - at) - angle_of(geometry.start - at)));
      break;
    case ShapeKind::Frame:
      add_vector("n", geometry.axes.z, 1);
      add_vector("u", geometry.axes.x, 1);
      break;
    case ShapeKind::Body:
      if (space == 2) {
        add_angle("turn", angle_of(geometry.axes.x));
      } else {
        const Turn turn = turn_of(geometry.axes);
        add("turn", turn.degrees, kDegreesScale);
        add_vector("u", turn.about, 1);
      }
  }
  return cells;
}

Table param_table(const Plan& plan, const Runner& solved) {
  Table table("param");
  for (std::size_t i = 0; i < plan.params.size(); ++i) {
    const PlanParam& param = plan.params[i];
    table.add({.name = param.name,
               .cells = {{"value", text_at_scale(solved.param(i), solved.param(i), kDigits)}},
               .unit = param.dimension ? codegen::unit_text(plan, *param.dimension) : ""});
  }
  return table;
}

Table entity_table(const Plan& plan, const Runner& solved, ShapeKind kind, double scale) {
  Table table(name_of(kind));
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    if (plan.entities[i].kind == kind)
      table.add({plan.entities[i].name, cells_of(solved.shape(i), plan.space, scale)});
  }
  return table;
}

Table measure_table(const Plan& plan, const Runner& solved, double length_scale) {
  Table table("measure");
  for (std::size_t i = 0; i < plan.measures.size(); ++i) {
    const PlanMeasure& measure = plan.measures[i];
    double scale = solved.measure(i);
    if (measure.dimension == std::array{1, 0}) scale = length_scale;
    if (measure.dimension == std::array{0, 1}) scale = kDegreesScale;
    table.add({.name = measure.name,
               .cells = {{"value", text_at_scale(solved.measure(i), scale, kDigits)}},
               .unit = codegen::unit_text(plan, measure.dimension)});
  }
  return table;
}

}  // namespace

std::string solution_table(const Plan& plan, const Runner& solved) {
  const double scale = largest_length(plan, solved);
  std::string text = "Units: " + plan.unit + ", deg\n";
  param_table(plan, solved).append_to(text);
  entity_table(plan, solved, ShapeKind::Body, scale).append_to(text);
  for (const ShapeKind kind : kEntityKinds) {
    if (kind != ShapeKind::Body) entity_table(plan, solved, kind, scale).append_to(text);
  }
  measure_table(plan, solved, scale).append_to(text);
  return text;
}

}  // namespace gcs::gcsc::commands
