#include "compiler/gcsc/solution_table.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "compiler/codegen/plan_words.h"
#include "compiler/drawing/vec2.h"
#include "compiler/drawing/vec3.h"
#include "compiler/gcsc/wording.h"
#include "compiler/model/notation.h"
#include "compiler/support/numbers.h"
#include "compiler/support/spelling.h"

namespace gcs::gcsc {
namespace {

constexpr int kDigits = 7;
constexpr double kAngleScale = 100;

struct Row {
  std::string name;
  std::vector<std::string> numbers;
  std::string unit;
};

/// Numbers are aligned on their decimal points, and headings on the right.
class Table {
 public:
  Table(std::string_view title, const std::vector<std::string_view>& headings)
      : title_(title), name_width_(title.size()) {
    for (const std::string_view heading : headings) columns_.push_back({.heading = heading});
  }

  void add(Row row) {
    row.name = printable(row.name);
    name_width_ = std::max(name_width_, display_width(row.name));
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::size_t whole = whole_width(row.numbers[i]);
      columns_[i].whole = std::max(columns_[i].whole, whole);
      columns_[i].fraction = std::max(columns_[i].fraction, row.numbers[i].size() - whole);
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
    std::string_view heading;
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
      const std::string& number = row.numbers[i];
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

std::string unit_name(std::array<int, 2> powers, std::string_view length_unit) {
  const auto power_of = [](std::string_view unit, int power) {
    if (power == 0) return std::string();
    return power == 1 ? std::string(unit) : std::string(unit) + '^' + std::to_string(power);
  };
  const std::string length = power_of(length_unit, powers[0]);
  const std::string angle = power_of("deg", powers[1]);
  return length.empty() || angle.empty() ? length + angle : length + ' ' + angle;
}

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

std::vector<std::string_view> flat_headings(ShapeKind kind) {
  switch (kind) {
    case ShapeKind::Point:
      return {"x", "y"};
    case ShapeKind::Segment:
      return {"length", "direction"};
    case ShapeKind::Line:
      return {"x", "y", "direction"};
    case ShapeKind::Body:
      return {"x", "y", "turn"};
    case ShapeKind::Circle:
      return {"x", "y", "radius"};
    case ShapeKind::Arc:
      return {"x", "y", "radius", "from", "sweep"};
    default:
      return {};
  }
}

std::vector<std::string> flat_numbers(const Shape& shape, double scale) {
  const auto length = [&](double value) { return text_at_scale(value, scale, kDigits); };
  const auto angle = [](double radians) {
    const std::string text = text_at_scale(drawing::to_degrees(radians), kAngleScale, kDigits);
    return text == "-180" ? "180" : text;
  };
  const drawing::Vec2 at = drawing::planar(shape.at);
  const drawing::Vec2 start = drawing::planar(shape.start);
  const drawing::Vec2 end = drawing::planar(shape.end);
  switch (shape.kind) {
    case ShapeKind::Point:
      return {length(at.x), length(at.y)};
    case ShapeKind::Segment:
      return {length(norm(end - start)), angle(heading(end - start))};
    case ShapeKind::Line:
    case ShapeKind::Body:
      return {length(at.x), length(at.y), angle(heading(drawing::planar(shape.direction)))};
    case ShapeKind::Circle:
      return {length(at.x), length(at.y), length(shape.radius)};
    case ShapeKind::Arc:
      return {length(at.x), length(at.y), length(shape.radius), angle(heading(start - at)),
              angle(drawing::sweep_between(start - at, end - at))};
    default:
      return {};
  }
}

std::vector<std::string_view> spatial_headings(ShapeKind kind) {
  switch (kind) {
    case ShapeKind::Segment:
      return {"length", "ux", "uy", "uz"};
    case ShapeKind::Line:
      return {"x", "y", "z", "ux", "uy", "uz"};
    case ShapeKind::Plane:
      return {"x", "y", "z", "nx", "ny", "nz"};
    case ShapeKind::Body:
      return {"x", "y", "z", "turn", "ux", "uy", "uz"};
    case ShapeKind::Sphere:
      return {"x", "y", "z", "radius"};
    case ShapeKind::Cylinder:
      return {"x", "y", "z", "ux", "uy", "uz", "radius"};
    default:
      return {"x", "y", "z"};
  }
}

std::vector<std::string> spatial_numbers(const Shape& shape, double scale) {
  std::vector<std::string> numbers;
  const auto add = [&](double value, double size) { numbers.push_back(text_at_scale(value, size, kDigits)); };
  const auto add_vector = [&](const Vec3& vector, double size) {
    for (const double part : drawing::coordinates_of(vector)) add(part, size);
  };
  if (shape.kind == ShapeKind::Segment) {
    const Vec3 way = drawing::spatial(shape.end) - drawing::spatial(shape.start);
    add(norm(way), scale);
    add_vector(drawing::unit(way), 1);
    return numbers;
  }
  add_vector(drawing::spatial(shape.at), scale);
  if (is_endless(shape.kind)) add_vector(drawing::spatial(shape.direction), 1);
  if (has_radius(shape.kind)) add(shape.radius, scale);
  if (shape.kind == ShapeKind::Body) {
    const Turn turn = turn_of(drawing::axes_of(shape));
    add(turn.degrees, kAngleScale);
    add_vector(turn.about, 1);
  }
  return numbers;
}

Table param_table(const Plan& plan, const Runner& solved) {
  Table table("param", {"value"});
  for (std::size_t i = 0; i < plan.params.size(); ++i) {
    const PlanParam& param = plan.params[i];
    table.add({.name = param.name,
               .numbers = {text_at_scale(solved.param(i), solved.param(i), kDigits)},
               .unit = param.dimension ? unit_name(*param.dimension, plan.unit) : ""});
  }
  return table;
}

Table entity_table(const Plan& plan, const Runner& solved, ShapeKind kind, double scale) {
  const bool flat = plan.space == 2;
  const auto numbers_of = flat ? flat_numbers : spatial_numbers;
  Table table(name_of(kind), flat ? flat_headings(kind) : spatial_headings(kind));
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    if (plan.entities[i].kind != kind) continue;
    table.add({.name = plan.entities[i].name, .numbers = numbers_of(solved.shape(i), scale)});
  }
  return table;
}

Table measure_table(const Plan& plan, const Runner& solved, double length_scale) {
  Table table("measure", {"value"});
  for (std::size_t i = 0; i < plan.measures.size(); ++i) {
    const PlanMeasure& measure = plan.measures[i];
    double scale = solved.measure(i);
    if (measure.dimension == std::array{1, 0}) scale = length_scale;
    if (measure.dimension == std::array{0, 1}) scale = kAngleScale;
    table.add({.name = measure.name,
               .numbers = {text_at_scale(solved.measure(i), scale, kDigits)},
               .unit = unit_name(measure.dimension, plan.unit)});
  }
  return table;
}

}  // namespace

std::string solution_table(const Plan& plan, const Runner& solved) {
  using enum ShapeKind;
  const double scale = largest_length(plan, solved);
  std::string text = "Units: " + plan.unit + ", deg\n";
  param_table(plan, solved).append_to(text);
  for (const ShapeKind kind : {Body, Point, Segment, Line, Circle, Arc, Plane, Sphere, Cylinder}) {
    entity_table(plan, solved, kind, scale).append_to(text);
  }
  measure_table(plan, solved, scale).append_to(text);
  return text;
}

}  // namespace gcs::gcsc
